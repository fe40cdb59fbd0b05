/** Loads the site's files as scripts, which works from a disk too. */
/** @import { Payload } from "../player/core/types.js" */
import { bytesOf, inflated } from "../player/core/tape.js";
import { element } from "../player/draw/dom.js";
import { unpackPlotly } from "../player/index.js";

const VERSION = new URL(document.currentScript?.getAttribute("src") ?? "", location.href).search;

/** @param {string} src @returns {Promise<HTMLElement>} */
export function load(src) {
  const script = element("script", { src: src + VERSION });
  return new Promise((loaded, failed) => {
    script.onload = () => loaded(script);
    script.onerror = () => failed(new Error(`${src} could not be loaded. Is the whole site here?`));
    document.head.append(script);
  }).finally(() => script.remove());
}

/** @param {string} src */
async function contentsOf(src) {
  const contents = Reflect.get(await load(src), "contents");
  if (!contents) throw new Error(`${src} is damaged. Copy the site's files again.`);
  return contents;
}

/** @param {string} id @returns {Promise<Payload>} */
export async function payloadOf(id) {
  const [tape, rest] = await contentsOf(`runs/${id}.js`);
  return { ...(await inflated(rest).json()), tape };
}

/** Python's files. @param {string[]} names @param {(share: number) => void} progress */
export function packsOf(names, progress) {
  let arrived = 0;
  const read = async (/** @type {string} */ name) => {
    const text = await contentsOf(`python/${name}.js`);
    progress(++arrived / names.length);
    return bytesOf(text).buffer;
  };
  return Promise.all(names.map(read));
}

/** @type {Promise<any> | undefined} */
let loading;

export function plotly() {
  loading ??= contentsOf("files/plotly.min.js").then(unpackPlotly);
  return loading;
}
