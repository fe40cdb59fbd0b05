/** Loads the site's files as scripts, which works from a disk too. */
/** @import { Payload } from "../player/core/types.js" */
/** @import { BoardData } from "./types.js" */
import { inflated } from "../player/core/tape.js";
import { element } from "../player/draw/dom.js";
import { makeBoard } from "../player/index.js";

/** @param {string} src @returns {Promise<HTMLElement>} */
export function load(src) {
  const script = element("script", { src });
  return new Promise((loaded, failed) => {
    script.onload = () => loaded(script);
    script.onerror = () => failed(new Error(`${src} could not be loaded. Is the whole site here?`));
    document.head.append(script);
  }).finally(() => script.remove());
}

/** Undoes `script.py`. @param {[number, string]} part */
function bytesOf([length, letters]) {
  const bytes = new Uint8Array(length);
  for (let at = 0, k = 0, held = 0, bits = 0; at < length; at++) {
    if (bits < 8) {
      held = (held << 15) | (letters.charCodeAt(k++) - 0x3400);
      bits += 15;
    }
    bits -= 8;
    bytes[at] = held >> bits;
  }
  return bytes;
}

/** @param {string} id @returns {Promise<Payload>} */
export async function payloadOf(id) {
  const src = `runs/${id}.js`;
  const parts = Reflect.get(await load(src), "parts");
  if (!parts) throw new Error(`${src} is damaged. Copy the site's files again, unchanged.`);
  const [rest, tape] = parts.map(bytesOf);
  return { ...(await inflated(rest).json()), tape };
}

/** @type {Promise<any> | undefined} */
let loading;

export function plotly() {
  loading ??= load("files/plotly.min.js").then(() => Reflect.get(window, "Plotly"));
  return loading;
}

/** @param {BoardData} board */
export const boardOf = async ({ kind, runs, details }) =>
  makeBoard(kind, await Promise.all(runs.map(payloadOf)), details, plotly);
