/** A page with runs. It does for the player and the tour what the server does in the app. */
/** @import { Board } from "../player/boards/board.js" */
/** @import { Payload } from "../player/core/types.js" */
/** @import { Tour } from "../player/tour/tour.js" */
/** @import { News, Query, Request } from "../player/tour/types.js" */
/** @import { Data, Lesson, Preset } from "./types.js" */
import { PACES } from "../player/core/transport.js";
import { element, setText } from "../player/draw/dom.js";
import { modeOf, mount, mountTour, Run } from "../player/index.js";
import { boardOf, payloadOf, plotly } from "./files.js";
import { Sidebar } from "./sidebar.js";
import { makeTabs } from "./tabs.js";

/** @typedef {{frame?: number, pace?: number}} Start */

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const VIEW_KEYS = ["tour", "of", "frame", "stepping"];
const NOT_HERE = "The link's settings were not recorded for this site, so this is the opening run.";

export class LessonPage {
  /** @param {Data} data */
  constructor(data) {
    const link = new URLSearchParams(location.search);
    this.data = data;
    this.at = 0;
    this.bare = !location.search;
    this.served = 0;
    this.toured = data.tours[link.get("of") ?? ""];
    /** @type {Tour | undefined} */
    this.tour = undefined;
    /** @type {Awaited<ReturnType<typeof mount>> | undefined} */
    this.mounted = undefined;
    /** @type {Board[]} */
    this.boards = [];
    this.queue = Promise.resolve();
    this.showTabs = makeTabs(byId("tabs"));
    this.sidebar = new Sidebar(byId("settings"), data, {
      change: (at) => this.go(at),
      load: (preset) => this.go(preset.lesson, preset, preset),
    });
    this.#follow(link);
  }

  /** @param {URLSearchParams} link */
  #follow(link) {
    const stop = this.toured?.plan.stops[Number(link.get("tour")) - 1];
    const given = Object.fromEntries([...link].filter(([key]) => !VIEW_KEYS.includes(key)));
    const at = this.#find("seed" in given ? given : { ...stop?.query, ...given });
    const pace = PACES.indexOf(link.get("stepping") ?? "");
    const start = {
      frame: Math.trunc(Number(link.get("frame"))) || 0,
      pace: pace < 0 ? undefined : pace,
    };
    this.go(Math.max(at, 0), start, undefined, at < 0 ? NOT_HERE : "");
  }

  /** The lesson with these settings that is most like the opening one. @param {Query} wanted */
  #find(wanted) {
    const { lessons } = this.data;
    const changes = (/** @type {Lesson} */ { query }) =>
      Object.keys(query).filter((key) => query[key] !== lessons[0].query[key]).length;
    const fitting = lessons.filter(({ query }) =>
      Object.keys(wanted).every((key) => query[key] === wanted[key]),
    );
    return lessons.indexOf(fitting.sort((a, b) => changes(a) - changes(b))[0]);
  }

  /**
   * @param {number} at @param {Start} [start] Without it, the viewer keeps their place.
   * @param {Preset} [preset]
   */
  go(at, start, preset, message = "") {
    const tell = (/** @type {string} */ text) => {
      setText(byId("message"), text);
      byId("message").hidden = !text;
    };
    const show = async () => {
      const lesson = this.data.lessons[at];
      const opening = !this.mounted && !this.boards.length;
      const payload = lesson.run && (await payloadOf(lesson.run));
      this.at = at;
      await (payload ? this.#showRun(payload, start) : this.#showBoards(lesson));
      if (!opening) this.#address();
      this.sidebar.show(at, preset);
      this.showTabs(lesson.query.method);
      this.#guide();
      tell(message);
    };
    this.queue = this.queue.then(show).catch((error) => tell(error.message));
  }

  /** @param {Payload} payload @param {Start} [start] */
  async #showRun(payload, start) {
    const player = this.mounted?.player;
    if (!player) {
      const link = () => new URL(`?${new URLSearchParams(this.query)}`, location.href).href;
      const settings = { ...start, keys: document, alone: true, plotly, link };
      this.mounted = await mount(byId("stage"), payload, settings);
    } else if (start) player.begin(await Run.open(payload), start.frame ?? 0, start.pace);
    else player.replace(await Run.open(payload));
  }

  /** @param {Lesson} lesson */
  async #showBoards({ boards = [], facts = "" }) {
    const made = await Promise.all(boards.map(boardOf));
    for (const each of this.boards) each.destroy();
    this.boards = made;
    const caption = Object.assign(element("div"), { innerHTML: facts });
    byId("stage").replaceChildren(...made.map(({ root }) => root), caption);
    for (const [k, board] of made.entries()) {
      board.choose = (name) => this.go(this.#find({ function: name }));
      board.mark(boards[k].chosen);
    }
    this.refresh();
  }

  get query() {
    return this.data.lessons[this.at].query;
  }

  #address() {
    const own = [...new URLSearchParams(location.search)].filter(([key]) =>
      /^(tour|of)$/.test(key),
    );
    history.replaceState(
      null,
      "",
      `?${new URLSearchParams([...Object.entries(this.query), ...own])}`,
    );
  }

  #guide() {
    if (!this.toured) return;
    const { data, query, bare, served, mounted } = this;
    /** @type {News} */
    const news = { ...data, plan: this.toured.plan, query, bare, served };
    const place = mounted?.tools ? { player: mounted.player, tools: mounted.tools } : byId("card");
    if (this.tour) this.tour.hear(news);
    else this.tour = mountTour(news, (request) => this.#serve(request), place);
    this.refresh();
  }

  /** @param {Request} request */
  #serve({ number, stop: place, want }) {
    const { plan, onward } = this.toured;
    const stop = plan.stops[place - 1];
    this.served = number;
    if (want === "next") location.assign(onward);
    else if (stop.chapter === this.data.chapter)
      this.go(this.#find((want === "tried" && stop.tried) || stop.query), {});
    else
      location.assign(
        `${stop.chapter}.html?${new URLSearchParams({ tour: `${place}`, of: plan.name })}`,
      );
  }

  /** After a change of theme. */
  refresh() {
    for (const each of [this.mounted?.player, ...this.boards]) each?.refresh();
    const card = /** @type {HTMLElement | null} */ (byId("card").firstElementChild);
    if (card) card.dataset.theme = modeOf(document.body);
  }
}
