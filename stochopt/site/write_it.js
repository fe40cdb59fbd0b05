/** Starts the page Write it. Python's files come as scripts, which works from a disk too. */
/** @import { Config } from "../browser/workbench/types.js" */
import { Workbench } from "../browser/workbench/workbench.js";
import { bytesOf } from "../player/core/tape.js";
import { load, plotly } from "./files.js";

/** @param {{config: Config, packs: string[]}} data */
export function startWorkbench({ config, packs }) {
  const bench = new Workbench(config, {
    plotly,
    editor: () => load("python/editor.js").then(() => Reflect.get(window, "stochoptEditor")),
    packs(progress) {
      let arrived = 0;
      const read = async (/** @type {string} */ name) => {
        const text = Reflect.get(await load(`python/${name}.js`), "pack");
        progress(++arrived / packs.length);
        return bytesOf(text).buffer;
      };
      return Promise.all(packs.map(read));
    },
  });
  document.getElementById("stage")?.append(bench.root);
  document.getElementById("settings")?.append(bench.settings.root);
  bench.refresh();
  bench.load();
  return bench;
}
