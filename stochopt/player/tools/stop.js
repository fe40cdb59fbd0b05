/** Copy as a stop: the frame on show, as Markdown for a lecturer's own tour. */
/** @import { Player } from "../shell/player.js" */
import { nameOf } from "../core/place.js";
import { button, element, popover, setText } from "../draw/dom.js";
import { copyFrom } from "./share.js";

/** As a shell would read it. @param {string} text */
const quoted = (text) => (/^[^\s'"\\]*$/.test(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`);

/** @param {Player} player @param {() => {chapter: string, settings: string[][]}} lesson */
export function addCopyingAStop(player, lesson) {
  const field = element("textarea", {
    readonly: "",
    rows: 8,
    "aria-label": "This frame as a stop",
  });
  const note = element("p", { "aria-live": "polite" });
  const card = popover("This frame as a stop", field, note);
  const copy = button("Copy as a stop", async () => {
    const [{ chapter, settings }, { frame }] = [lesson(), player.transport];
    const pairs = settings.map(([key, value]) => `${key}=${quoted(value)}`).join(" ");
    const parts = [
      `chapter: ${chapter}`,
      pairs && `settings: ${pairs}`,
      `at: ${nameOf(frame.run, frame.index)}`,
    ];
    const items = parts.filter(Boolean).map((part) => `- ${part}\n`);
    field.value = `## ${frame.fill(frame.shot.title)}\n\n${items.join("")}\n${frame.shot.sentence}\n\n`;
    card.togglePopover(true);
    const copied = (await copyFrom(field)) ? "Copied. " : "";
    setText(note, `${copied}Paste it into a file, and run stochopt serve --tour FILE.md.`);
  });
  player.controls.tools.append(copy);
  player.root.append(card);
}
