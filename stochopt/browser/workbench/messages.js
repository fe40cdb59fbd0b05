/** What a run or a check has to say: a verdict, a mistake, notes, and what the code has printed. */
/** @import { Finding, Verdict } from "./types.js" */
import { button, element, part } from "../../player/draw/dom.js";

const MOST_PRINTED = 21_000;

/** @param {string} kind @param {string} sign @param {(Node | string)[]} words */
const line = (kind, sign, ...words) =>
  element(
    "p",
    { class: `so-${kind}` },
    element("b", { "aria-hidden": "true" }, sign),
    element("span", {}, ...words),
  );

export class Messages {
  constructor() {
    this.said = element("div", { role: "alert" });
    this.output = element("pre", { class: "so-output", "aria-label": "Printed output" });
    this.root = element("div", { class: "so-messages", tabindex: 0 }, this.said, this.output);
    this.clear();
  }

  clear() {
    this.said.replaceChildren();
    this.output.replaceChildren();
    this.printed = 0;
    this.root.hidden = true;
  }

  /** @param {string} text */
  print(text) {
    this.printed = (this.printed ?? 0) + text.length;
    if (this.printed > MOST_PRINTED) return;
    this.output.append(text);
    this.root.hidden = false;
  }

  /** @param {unknown} message */
  mistake(message) {
    this.#add(line("wrong", "✗", `${message}`));
  }

  /** @param {unknown} notes */
  notes(notes) {
    for (const each of Array.isArray(notes) ? notes : []) this.#add(line("note", "!", `${each}`));
  }

  /** @param {Verdict} verdict @param {(finding: Finding) => void} show */
  verdict({ passed, findings, form, notes }, show) {
    const root = part("findings");
    root.dataset.passed = `${passed}`;
    if (passed)
      root.append(line("right", "✓", element("strong", {}, "Passed. "), `This is ${form}.`));
    for (const finding of findings) {
      const offer = finding.evaluation ? [button("Show", () => show(finding)), " "] : [];
      const setting = finding.setting
        ? `The check ran it with ${finding.setting.replaceAll(" = ", "\u00a0=\u00a0")}.`
        : "";
      root.append(
        line("wrong", "✗", `${finding.message} `, ...offer, element("small", {}, setting)),
      );
    }
    root.append(...notes.map((note) => line("note", "!", note)));
    this.#add(root);
  }

  /** It comes first, since findings can fill the box. @param {(Node | string)[]} words */
  announce(...words) {
    this.said.prepend(line("note", "!", ...words));
    this.root.hidden = false;
  }

  /** @param {HTMLElement} said */
  #add(said) {
    this.said.append(said);
    this.root.hidden = false;
    this.root.scrollTop = 0;
  }
}
