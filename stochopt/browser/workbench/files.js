/** The student's code as a file, and other files to take away. */
/** @import { Editor } from "./editor.js" */
/** @import { Sheet } from "./types.js" */
import { bytesOf } from "../../player/core/tape.js";
import { button, element } from "../../player/draw/dom.js";

/** @param {string} name @param {string} text */
export function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {Editor} editor @param {number} most bytes in a file
 * @param {() => Sheet} sheet the open one @param {(message: string) => void} refuse
 */
export function fileButtons(editor, most, sheet, refuse) {
  const input = element("input", { type: "file", accept: ".py,.txt", hidden: "" });
  input.addEventListener("change", async () => {
    const [file] = input.files ?? [];
    try {
      if (file) editor.replace(await codeIn(file, most));
    } catch (error) {
      refuse(/** @type {Error} */ (error).message);
    }
    input.value = "";
  });
  const open = button("Open file", () => input.click());
  const keep = button("Save file", () => save(sheet().file, editor.text));
  const reset = button("Start again", () => editor.replace(sheet().skeleton));
  reset.title = "Go back to the skeleton. Ctrl+Z undoes that.";
  return element("div", { class: "so-tools", "data-keeps-focus": "" }, open, keep, reset, input);
}

/** Throws with the cause if it is not code that Python would read. @param {File} file @param {number} most */
async function codeIn(file, most) {
  if (file.size > most)
    throw new Error(`${file.name} is larger than the limit of ${most / 1000} kB.`);
  const bytes = await file.arrayBuffer();
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text;
  } catch {} // the message follows
  throw new Error(`${file.name} is not text that Python reads. Save it as UTF-8.`);
}

/** The code that a link from the page Marking carries after its #, if any. @param {string} hash */
export async function codeInLink(hash) {
  if (!hash.startsWith("#code=")) return null;
  try {
    const packed = new Response(bytesOf(hash.slice("#code=".length))).body;
    return await new Response(packed?.pipeThrough(new DecompressionStream("deflate"))).text();
  } catch {
    return "# The link to this hand-in is damaged.\n";
  }
}
