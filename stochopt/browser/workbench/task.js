/** The statement, the hints one by one, and last the model answer. */
/** @import { Sheet } from "./types.js" */
import { button, element, part } from "../../player/draw/dom.js";

/** @param {string} name @param {string} html which is the project's own */
const written = (name, html) => Object.assign(part(name), { innerHTML: html });

export class Task {
  constructor() {
    this.root = element("section", { class: "so-task", "aria-label": "Task", tabindex: 0 });
    /** @type {Map<string, number>} By sheet, the hints that have been asked for. */
    this.revealed = new Map();
  }

  /** @param {Sheet} sheet @param {boolean} passed @param {string} assigned the lecturer's words */
  show(sheet, passed, assigned = "") {
    const { id, statement, hints } = sheet;
    const answer = assigned ? null : sheet.answer;
    const count = this.revealed.get(id) ?? 0;
    /** @param {string} name @param {number} next */
    const reveal = (name, next) =>
      button(name, () => {
        this.revealed.set(id, next);
        this.show(sheet, passed, assigned);
        this.root.focus({ preventScroll: true });
        this.root.scrollTop = this.root.scrollHeight;
      });
    const parts = [written("statement", statement)];
    if (assigned) parts.unshift(part("assigned", assigned));
    parts.push(...hints.slice(0, count).map((hint) => written("hint", hint)));
    const buttons =
      count < hints.length ? [reveal(`Hint ${count + 1} of ${hints.length}`, count + 1)] : [];
    if (answer && count > hints.length) parts.push(part("answer", element("pre", {}, answer)));
    else if (answer && (passed || count === hints.length))
      buttons.push(reveal("The model answer", hints.length + 1));
    this.root.replaceChildren(...parts, part("tools", ...buttons));
  }
}
