/** Has the programs that the page lists checked in this browser, and reports their marks. */
/** @import { Checkers, Limit, Mark, Program } from "../../browser/checkers.js" */

/**
 * @typedef {{programs: Record<string, Program>, module: string, worker: string, limit: Limit,
 *   packs: [string, number][]}} Data
 * @typedef {{data: Data, setTriggerValue: (name: string, value: unknown) => void,
 *   parentElement: HTMLElement}} Component
 */

const REPORT_MS = 700;
const NAME = "stochoptChecking";
const address = (/** @type {string} */ path) => new URL(path, location.href).href;

/** Streamlit may load this module again, so the work is kept on the window. */
/** @param {Component} component */
export default function connect(component) {
  /** @type {{component: Component}} */
  const state = Reflect.get(window, NAME) ?? begin(component);
  state.component = component;
}

/** @param {Component} component */
function begin(component) {
  const state = { component };
  /** @type {Map<string, Mark | null>} Null while it is being checked. */
  const marks = new Map();
  const starting = start(component.data);
  let busy = 0;

  /** @param {Checkers} checkers */
  function feed(checkers) {
    for (const [key, program] of Object.entries(state.component.data.programs)) {
      if (marks.has(key) || busy >= checkers.lanes || checkers.ended) continue;
      marks.set(key, null);
      busy++;
      checkers.check(program).then((mark) => {
        marks.set(key, mark);
        busy--;
        feed(checkers);
      });
    }
  }

  // A mark is sent until the page no longer lists its program, so a lost message loses nothing.
  const timer = setInterval(() => {
    const { data, parentElement, setTriggerValue } = state.component;
    if (!parentElement.isConnected) {
      clearInterval(timer);
      Reflect.deleteProperty(window, NAME);
      starting.then((checkers) => checkers.destroy());
      return;
    }
    const ready = [...marks].filter(([key, mark]) => mark && key in data.programs);
    if (ready.length) setTriggerValue("marks", Object.fromEntries(ready));
    starting.then(feed);
  }, REPORT_MS);
  starting.then(feed);
  Reflect.set(window, NAME, state);
  return state;
}

/** @param {Data} data */
async function start({ module, worker, limit, packs }) {
  /** @param {string} path */
  async function loaded(path) {
    const response = await fetch(address(path), { cache: "force-cache" });
    if (!response.ok) throw new Error(`${path} could not be loaded.`);
    return response.arrayBuffer();
  }
  const loading = Promise.all(packs.map(([path]) => loaded(path)));
  /** @type {typeof import("../../browser/checkers.js")} */
  const { Checkers } = await import(address(module));
  return new Checkers(
    loading.then((packs) => ({ script: worker, packs })),
    limit,
  );
}
