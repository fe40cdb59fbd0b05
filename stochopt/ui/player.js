/** Connects the player to Streamlit, which calls this again whenever the data or theme changes. */
/** @import { Player } from "../player/shell/player.js" */
/** @import { Tools } from "../player/index.js" */
/** @import { Tour } from "../player/tour/tour.js" */
/** @import { News } from "../player/tour/types.js" */

/**
 * @typedef {object} Data
 * @property {string} id of the run
 * @property {string} run its payload, as JSON
 * @property {string} subject the method and the function
 * @property {string | null} [restart]
 * @property {number} frame
 * @property {{player: string, plotly: string}} assets
 * @property {number | null} [pace]
 * @property {string} [link] to this lesson, which may be relative to the page
 * @property {import("../player/tools/sliders.js").Field[]} [sliders]
 * @property {number | null} [slid] the number of the latest move of them that it has dealt with
 * @property {boolean} [picks]
 * @property {boolean} [callsBack]
 * @property {{link: string, image: string | null}} [qr] the code that was asked for last
 * @property {number} [height] given for a preview
 * @property {News | null} [news] for the chapter's tour
 * @property {{chapter: string, settings: string[][]}} lesson
 */
/**
 * @typedef {{latest: Data, shown?: Data, player?: Player, queue: Promise<void>,
 *   tools?: Tools | null, tour?: Tour, onData?: () => void,
 *   slid?: {number: number, values: Record<string, string | number>}}} State
 */
/** @typedef {HTMLElement & {stochopt?: State}} Host */
/** @typedef {(name: string, value: unknown) => void} Trigger */

/** @param {{data: Uint8Array, parentElement: Host, setTriggerValue: Trigger}} component */
export default function connect({ data: bytes, parentElement, setTriggerValue }) {
  const [head, run] = new TextDecoder().decode(bytes).split("\n");
  /** @type {Data} */
  const data = { ...JSON.parse(head), run };
  parentElement.stochopt ??= { latest: data, queue: Promise.resolve() };
  const state = parentElement.stochopt;
  state.latest = data;
  state.onData?.();
  if (data.height) parentElement.style.height = `${data.height}px`;
  const next = () => update(state, parentElement, setTriggerValue);
  state.queue = state.queue.then(next, next);
  return () => {
    state.queue.then(() => {
      if (!parentElement.isConnected)
        for (const each of [state.tour, state.player]) each?.destroy();
    });
  };
}

/** @param {State} state @param {HTMLElement} parent @param {Trigger} trigger */
async function update(state, parent, trigger) {
  const { latest: data, shown, player } = state;
  const address = (/** @type {string} */ path) => new URL(path, location.href).href;
  /** @type {typeof import("../player/index.js")} */
  const library = await import(address(`${data.assets.player}index.js`));
  state.shown = data;
  if (!player || !shown) {
    const bare = Boolean(data.height);
    const mounted = await library.mount(parent, JSON.parse(data.run), {
      bare,
      frame: data.frame,
      pace: data.pace ?? undefined,
      keys: document,
      plotly: bare ? undefined : () => library.loadPlotly(address(data.assets.plotly)),
      link: () => address(state.latest.link ?? ""),
      lesson: () => state.latest.lesson,
      sliders: {
        onRelease: true,
        isPending: (key) => key in (state.slid?.values ?? {}),
        slide(key, value) {
          // A message may overtake the one before it, so each holds all that is unanswered.
          state.slid = { number: Date.now(), values: { ...state.slid?.values, [key]: value } };
          trigger("slide", state.slid);
        },
      },
      qr: (link) => askForCode(state, trigger, link),
    });
    Object.assign(state, mounted);
    mounted.player.landscape.addEventListener("pick", (event) => {
      if (state.latest.picks) trigger("pick", /** @type {CustomEvent} */ (event).detail);
    });
    if (bare) mounted.player.loop();
    const callBack = () => state.latest.callsBack && trigger("drawn", true);
    requestAnimationFrame(() => setTimeout(callBack));
  } else if (data.subject !== shown.subject || (data.restart && data.restart !== shown.restart)) {
    state.slid = undefined;
    player.begin(await library.Run.open(JSON.parse(data.run)), data.frame, data.pace);
  } else if (data.id !== shown.id) player.replace(await library.Run.open(JSON.parse(data.run)));
  else player.refresh();

  if (data.slid === state.slid?.number) state.slid = undefined;
  if (data.sliders) state.tools?.sliders.show(data.sliders);
  if (state.tour && state.tour.news.plan.name !== data.news?.plan.name) {
    state.tour.destroy();
    state.tour = undefined;
  }
  if (state.tour && data.news) state.tour.hear(data.news);
  else if (data.news && state.player && state.tools) {
    const place = { player: state.player, tools: state.tools };
    state.tour = library.mountTour(data.news, (request) => trigger("tour", request), place);
  }
}

/**
 * @param {State} state @param {Trigger} trigger @param {string} link
 * @returns {Promise<string | null>}
 */
function askForCode(state, trigger, link) {
  return new Promise((answer) => {
    state.onData = () => state.latest.qr?.link === link && answer(state.latest.qr.image);
    trigger("link", link);
    state.onData();
  });
}
