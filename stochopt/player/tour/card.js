/** The card on which a tour speaks. Whatever a tour says goes in as text. */
/** @import { Frame } from "../core/run.js" */
/** @import { Spans } from "./types.js" */
import { button, element, part, setText } from "../draw/dom.js";

/** @type {Record<string, "b" | "i" | "sub" | "sup">} */
const STYLES = { b: "b", i: "i", sub: "sub", sup: "sup" };

/** @param {Spans} spans @param {Frame | null | undefined} frame gives the numbers */
export function written(spans, frame) {
  // Filled as one, so that numbers which are compared get the digits to tell them apart.
  const whole = spans
    .map(([, text]) => text)
    .join("\n")
    .replaceAll(" = ", "\u00a0=\u00a0");
  const texts = (frame ? frame.fill(whole) : whole.replace(/\{[^{}]+\}/g, "…")).split("\n");
  return spans.map(([style], k) =>
    STYLES[style] ? element(STYLES[style], {}, texts[k]) : texts[k],
  );
}

export class Card {
  /** @param {{back: () => void, next: () => void, leave: () => void}} actions */
  constructor({ back, next, leave }) {
    this.count = element("span", { class: "so-count" });
    this.heading = element("span");
    this.back = button("Previous stop", back, "‹");
    this.next = button("Next stop", next, "Next ›");
    const title = element("h2", {}, this.count, this.heading);
    const head = part(
      "tour-head",
      title,
      this.back,
      this.next,
      button("Leave the tour", leave, "✕"),
    );
    this.words = element("div", { class: "so-tour-words", "aria-live": "polite" });
    this.actions = part("choices");
    this.body = part("tour-body", this.words, this.actions);
    this.root = element("section", { class: "so-tour", "aria-label": "Tour", tabindex: -1 });
    this.root.append(head, this.body);
    this.shown = "";
  }

  /** @param {number} stop from 1; 0 for the offer @param {number} stops @param {string} heading */
  title(stop, stops, heading) {
    Object.assign(this.root.dataset, { stop, stops });
    setText(this.count, stop ? `${stop} of ${stops}` : "");
    setText(this.heading, heading);
    this.back.hidden = !stop;
    this.next.hidden = !stop || stop === stops;
    this.back.disabled = stop === 1;
  }

  /**
   * @param {HTMLElement[]} words @param {HTMLElement[]} actions
   * @param {boolean} done nothing is left to do but go on
   */
  show(words, actions, done) {
    const markup = (/** @type {Iterable<Element>} */ all) =>
      `${[...all].map((each) => each.outerHTML)}`;
    const focused = this.root.contains(document.activeElement);
    const { stop } = this.root.dataset;
    // A screen reader speaks whatever is replaced, and a replaced button loses the focus.
    if (markup(words) !== markup(this.words.children)) this.words.replaceChildren(...words);
    if (stop + markup(actions) !== this.shown) this.actions.replaceChildren(...actions);
    this.shown = stop + markup(actions);
    this.next.classList.toggle("so-leads", done);
    this.body.tabIndex = this.body.scrollHeight > this.body.clientHeight + 1 ? 0 : -1;
    const lost =
      !this.root.contains(document.activeElement) ||
      this.root.querySelector(":focus:is([hidden], :disabled)");
    if (focused && lost) (this.next.hidden ? this.root : this.next).focus({ preventScroll: true });
  }
}
