/** The player, as it shows a student's own run. */
/** @import { Payload } from "../../player/core/types.js" */
/** @import { Host } from "./types.js" */
import { button } from "../../player/draw/dom.js";
import { mount } from "../../player/index.js";

const FILES = { html: "Run as HTML", csv: "Evaluations as CSV" };

/**
 * @param {HTMLElement} root @param {Payload} payload @param {Host["plotly"]} plotly
 * @param {(kind: string) => void} save asks Python for the run as such a file
 */
export async function mountDebugger(root, payload, plotly, save) {
  const { player, tools } = await mount(root, payload, { alone: true, keys: document, plotly });
  tools?.predictor.button.remove(); // only a lesson's steps have questions
  player.root.classList.add("so-desk");
  // The editor is the listing here.
  const unlist = () => Object.assign(player.narration.code, { hidden: true }).replaceChildren();
  player.addEventListener("load", unlist);
  for (const [kind, name] of Object.entries(FILES))
    player.root.querySelector(".so-save label")?.before(button(name, () => save(kind)));
  return player;
}
