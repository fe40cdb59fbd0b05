/** The words beside the picture: what this step did, and where it is in the pseudo-code. */
/** @import { Frame, Run } from "../core/run.js" */
import { element, part, setText } from "../draw/dom.js";
import { overview } from "./overview.js";

/** A point in the plane or a short equation, which a line break would make hard to read. */
const UNBROKEN = /((?:\S{1,6} = )?\([−\d][^ ()]*, [−\d][^ ()]*\)|\S{1,6} = \S{1,24})/;

export class Narration {
  constructor() {
    this.title = part("title");
    this.sentence = element("p", { class: "so-sentence", role: "status" });
    this.code = element("ol", { class: "so-code", "aria-label": "Pseudo-code" });
    this.words = part("words", this.title, this.sentence);
    /** @type {Element | undefined} */
    this.current = undefined;
  }

  /** @param {Run} run */
  load({ payload: { code, source } }) {
    const lines = code.map(({ text, keys }) =>
      element("li", source ? { value: keys[0] } : {}, text),
    );
    this.code.replaceChildren(...lines);
    this.code.classList.toggle("so-source", source);
    this.code.ariaLabel = source ? "Your code" : "Pseudo-code";
    this.code.hidden = !code.length;
  }

  /** @param {Frame} frame @param {boolean} playing @param {boolean} fast too fast to read */
  show(frame, playing, fast) {
    const { line, title, sentence } = frame.shot;
    // A screen reader could not keep up with playback.
    this.sentence.ariaLive = playing ? "off" : "polite";
    if (fast) this.#say(overview(frame, this.title.textContent));
    else this.#say([frame.fill(title), frame.fill(sentence)]);
    const row = frame.run.payload.code.findIndex(({ keys }) => keys.includes(line));
    const current = fast ? undefined : this.code.children[row];
    if (current === this.current) return;
    this.current?.removeAttribute("aria-current");
    current?.setAttribute("aria-current", "step");
    this.current = current;
    this.centre();
  }

  /** @param {string[]} words */
  #say([title, text]) {
    setText(this.title, title);
    if (this.sentence.textContent === text) return;
    const pieces = text.split(UNBROKEN);
    this.sentence.replaceChildren(...pieces.map((s, k) => (k % 2 ? element("span", {}, s) : s)));
  }

  /** Short of height, the pseudo-code is a window round its current line. */
  centre() {
    const { code, current } = this;
    if (current instanceof HTMLElement) {
      code.scrollTop = current.offsetTop - (code.clientHeight - current.offsetHeight) / 2;
    }
    const [top, bottom] = [code.scrollTop - 2, code.scrollTop + code.clientHeight + 2];
    const lines = /** @type {HTMLElement[]} */ ([...code.children]);
    const cut = lines.map(
      (each) => each.offsetTop < top || each.offsetTop + each.offsetHeight > bottom,
    );
    for (const [k, each] of lines.entries())
      each.classList.toggle("so-cut", cut[k] && each !== current);
  }
}
