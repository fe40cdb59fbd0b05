/** Starts the page Write it. */
/** @import { Config } from "../browser/workbench/types.js" */
import { Workbench } from "../browser/workbench/workbench.js";
import { load, packsOf, plotly } from "./files.js";

/** @param {{config: Config, packs: string[]}} data */
export function startWorkbench({ config, packs }) {
  const bench = new Workbench(config, {
    plotly,
    editor: () => load("python/editor.js").then(() => Reflect.get(window, "stochoptEditor")),
    packs: (progress) => packsOf(packs, progress),
  });
  document.getElementById("stage")?.append(bench.root);
  document.getElementById("settings")?.append(bench.settings.root);
  bench.refresh();
  bench.load();
  return bench;
}
