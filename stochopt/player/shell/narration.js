/** The words beside the picture: what this step did, and where it is in the pseudo-code. */
/** @import { Frame, Run } from "../core/run.js" */
import { element, part, setText } from "../draw/dom.js";

/** A point in the plane, which a line break would make hard to read. */
const PAIR = /(\([−\d][^ ()]*, [−\d][^ ()]*\))/;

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
  load({ payload: { code } }) {
    this.code.replaceChildren(...code.map(({ text }) => element("li", {}, text)));
    this.code.hidden = !code.length;
    this.code.style.setProperty("--lines", `${code.length}`);
  }

  /** @param {Frame} frame @param {boolean} playing */
  show(frame, playing) {
    const { line, title, sentence } = frame.shot;
    // A screen reader could not keep up with playback.
    this.sentence.ariaLive = playing ? "off" : "polite";
    setText(this.title, frame.fill(title));
    const text = frame.fill(sentence);
    if (this.sentence.textContent !== text) {
      const pieces = text.split(PAIR);
      this.sentence.replaceChildren(...pieces.map((s, k) => (k % 2 ? element("span", {}, s) : s)));
    }
    const current =
      this.code.children[frame.run.payload.code.findIndex((l) => l.keys.includes(line))];
    if (current === this.current) return;
    this.current?.removeAttribute("aria-current");
    current?.setAttribute("aria-current", "step");
    this.current = current;
  }
}
