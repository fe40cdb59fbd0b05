/** Connects the workbench to Streamlit. It is mounted twice: on the page, and in the sidebar. */
/** @import { Config } from "../browser/workbench/types.js" */
/** @import { Workbench } from "../browser/workbench/workbench.js" */

/**
 * @typedef {{config: Config, workbench: string, python: string, packs: [string, number][],
 *   plotly: string}} Data
 * @typedef {{bench?: Promise<Workbench>, page?: HTMLElement, sidebar?: HTMLElement}} State
 */

const address = (/** @type {string} */ path) => new URL(path, location.href).href;

/** @param {{data: Data | null, parentElement: HTMLElement}} component */
export default function connect({ data, parentElement }) {
  /** @type {State} */
  const state = Reflect.get(window, "stochoptWorkbench") ?? {};
  Reflect.set(window, "stochoptWorkbench", state);
  state[data ? "page" : "sidebar"] = parentElement;
  if (data) state.bench ??= start(data);
  state.bench?.then((bench) => {
    if (bench.root.parentElement !== state.page) state.page?.append(bench.root);
    if (bench.settings.root.parentElement !== state.sidebar)
      state.sidebar?.append(bench.settings.root);
    bench.refresh();
  });
  return () => {
    setTimeout(() => {
      if (!data || state.page?.isConnected) return;
      state.bench?.then((bench) => bench.destroy());
      state.bench = undefined;
    });
  };
}

/** @param {Data} data */
async function start({ config, workbench, python, packs, plotly }) {
  const total = packs.reduce((sum, [, size]) => sum + size, 0);
  let [arrived, progress] = [0, (/** @type {number} */ _) => {}];
  /** @param {string} path */
  async function bytesOf(path) {
    const { ok, body } = await fetch(address(path), { cache: "force-cache" });
    if (!ok || !body) throw new Error(`${path} could not be loaded.`);
    const counting = new TransformStream({
      transform(chunk, onward) {
        arrived += chunk.length;
        progress(arrived / total);
        onward.enqueue(chunk);
      },
    });
    return new Response(body.pipeThrough(counting)).arrayBuffer();
  }
  const loading = Promise.all(packs.map(([path]) => bytesOf(path)));
  const href = address(`${python}editor.css`);
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));

  /** @type {typeof import("../browser/workbench/workbench.js")} */
  const { Workbench, loadPlotly } = await import(address(workbench));
  const bench = new Workbench(config, {
    editor: () =>
      import(address(`${python}editor.js`)).then(() => Reflect.get(window, "stochoptEditor")),
    plotly: () => loadPlotly(address(plotly)),
    packs(listener) {
      progress = listener;
      return loading;
    },
  });
  bench.load();
  return bench;
}
