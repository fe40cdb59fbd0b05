/** Predict: stops before a step, asks what will happen, then shows it and keeps the score. */
/** @import { Placed } from "../core/geometry.js" */
/** @import { Player } from "../shell/player.js" */
/** @import { Camera } from "../views/camera.js" */
/** @import { Question } from "../core/quiz.js" */

import { Quiz } from "../core/quiz.js";
import { LONGEST_GLIDE_MS } from "../core/transport.js";
import { number } from "../core/wording.js";
import { button, element, part, press, setText, toggle } from "../draw/dom.js";
import { guessMark, judge, nudged } from "./guess.js";
import { centreOf, Target } from "./target.js";

/** @typedef {Question & {target?: Target}} Asked */
/** @typedef {{index: number, right?: boolean, text: string, marks: Placed[], target?: Target}} Verdict */

/** @param {Player} player */
export function addPredicting(player) {
  const predictor = new Predictor(player);
  player.controls.menu.root.before(predictor.button);
  return predictor;
}

export class Predictor {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.quiz = new Quiz(player.run);
    this.on = false;
    /** @type {(() => void) | null} Set while a tour puts a single question; hears the answer. */
    this.once = null;
    this.gate = this.#gate.bind(this);
    /** @type {Asked | null} It is about the frame after the one on show. */
    this.question = null;
    /** @type {Camera | null} The one whose view has been set for it. The student may then zoom. */
    this.framed = null;
    /** @type {Verdict | null} It is about the frame on show. */
    this.verdict = null;
    /** @type {Set<number>} Frames whose answer has been seen, so that none scores twice. */
    this.seen = new Set();
    this.score = { right: 0, asked: 0 };
    /** @type {number[] | null} Where the keyboard points. */
    this.aim = null;
    this.button = toggle("Predict", "Stop before each step and guess what happens", (on) =>
      this.switch(on),
    );
    this.prompt = element("p", { class: "so-prompt", "aria-live": "polite" });
    this.choices = part("choices");
    this.tally = part("score");
    this.root = element("div", { class: "so-quiz", role: "group", "aria-label": "Prediction" });
    this.root.append(this.prompt, this.choices, this.tally);
    this.root.hidden = true;
    player.narration.words.after(this.root);
    this.#listen();
  }

  #listen() {
    const { player } = this;
    const { transport, landscape } = player;
    transport.addEventListener("change", () => this.on && this.#update());
    player.addEventListener("draw", () => this.#frame());
    landscape.extras.add(() => this.verdict?.marks ?? (this.aim ? [guessMark(this.aim)] : []));
    landscape.addEventListener("pick", (event) => {
      if (!this.on) return;
      // Elsewhere a click moves the start, which would replace the run.
      event.stopImmediatePropagation();
      this.#guess(/** @type {CustomEvent} */ (event).detail);
    });
  }

  /** @param {boolean} on @param {(() => void) | null} once */
  switch(on, once = null) {
    const { transport } = this.player;
    this.once = once;
    this.tally.hidden = Boolean(once);
    this.on = on;
    this.verdict = null;
    this.score = { right: 0, asked: 0 };
    this.seen.clear();
    this.root.hidden = !on;
    press(this.button, on && !once);
    transport.gates[on ? "add" : "delete"](this.gate);
    this.#update();
    if (on) this.#next();
  }

  /** The open question about a frame. @param {number} index @returns {Asked | null} */
  #about(index) {
    if (this.seen.has(index) || (this.once && this.seen.size)) return null;
    const question = this.quiz.about(index);
    if (!question?.point) return question;
    const target = new Target(this.quiz.run.frame(index - 1), question.point, question.among);
    // A tour's words announce its question.
    return target.fair || this.once ? { ...question, target } : null;
  }

  /** Going forward ends at the next question, and from there at its answer. */
  /** @param {number} from @param {number} to */
  #gate(from, to) {
    const { transport } = this.player;
    if (this.question) {
      const { index, answer } = this.question;
      const text = answer ? `The answer: ${answer}` : "The picture shows the answer.";
      this.#close({ index, text, marks: [] });
      return index;
    }
    this.verdict = null;
    for (let at = from; at <= to; at++) {
      if (!this.#about(at + 1)) continue;
      transport.playing = false;
      return at;
    }
    return to;
  }

  /** Goes to the next open question, and from the last one round to the first. */
  #next() {
    const { transport } = this.player;
    const open = (/** @type {number} */ at) => Boolean(this.#about(at + 1));
    const next = transport.find(transport.frame.index - 1, 1, open);
    const found = next < 0 ? transport.find(-1, 1, open) : next;
    this.verdict = null;
    transport.playing = false;
    transport.seek(found < 0 ? transport.run.length : found, LONGEST_GLIDE_MS);
  }

  /** @param {Verdict} verdict */
  #close(verdict) {
    this.verdict = { ...verdict, target: this.question?.target };
    this.question = null;
    this.seen.add(verdict.index);
    if (this.once) queueMicrotask(this.once);
    if (verdict.right === undefined) return;
    this.score.asked++;
    this.score.right += Number(verdict.right);
    this.player.transport.seek(verdict.index, LONGEST_GLIDE_MS);
  }

  /** @param {Question} question @param {string} choice */
  #choose({ index, answer }, choice) {
    const right = choice === answer;
    const text = right ? `Right: ${answer}` : `Not this time. The answer: ${answer}`;
    this.#close({ index, right, text, marks: [] });
  }

  /** @param {number[]} at */
  #guess(at) {
    const { projection } = this.player.landscape.surface.shown?.picture ?? {};
    if (!this.question?.target || !projection) return;
    const { right, distance, marks } = judge(at, this.question.target, projection);
    const text = right
      ? `Right: inside the ring, ${number(distance)} away.`
      : `Not this time: outside the ring, ${number(distance)} away.`;
    this.#close({ index: this.question.index, right, text, marks });
  }

  /** Once the camera has found the frame, the view is set, and held until after the verdict. */
  #frame() {
    const { landscape } = this.player;
    const { target } = this.question ?? this.verdict ?? {};
    if (!target || !landscape.camera || this.framed === landscape.camera) return;
    this.framed = landscape.camera;
    landscape.held = target.viewFor(landscape.camera);
    this.player.restage();
  }

  #update() {
    const { transport, landscape } = this.player;
    const { frame, run } = transport;
    if (run !== this.quiz.run) {
      this.quiz = new Quiz(run);
      this.question = this.verdict = null;
      this.seen.clear();
    }
    if (this.verdict?.index !== frame.index) this.verdict = null;
    const question = this.on && !this.verdict ? this.#about(frame.index + 1) : null;
    if (question && question.index === this.question?.index) return;
    this.question = question;
    this.player.controls.withholds = Boolean(question);
    this.aim = null;
    if (!this.verdict) this.framed = landscape.held = null;
    landscape.root.classList.toggle("so-aims", Boolean(question?.point));
    if (question?.point && landscape.solid.on) landscape.showSolid(false);
    if (this.on) this.#show();
    this.player.restage();
  }

  #show() {
    const { question, verdict, score } = this;
    const idle = this.player.transport.atEnd ? "The run is over." : "Go on to the next question.";
    setText(this.prompt, verdict?.text ?? question?.text ?? idle);
    setText(this.tally, `Score ${score.right} of ${score.asked}`);
    this.root.dataset.verdict = `${verdict?.right ?? ""}`;
    this.choices.hidden = Boolean(this.once) && !question;
    this.root.hidden = Boolean(this.once) && !question && !verdict;
    if (!question && this.choices.dataset.idle) return;
    this.choices.dataset.idle = question ? "" : "true";
    const focused = this.choices.contains(document.activeElement);
    if (!question) this.choices.replaceChildren(button("Next question", () => this.#next()));
    else if (question.point) this.choices.replaceChildren("Point in the picture.", this.#aimer());
    else {
      const choice = (/** @type {string} */ name) =>
        button(name, () => this.#choose(question, name));
      this.choices.replaceChildren(...question.choices.map(choice));
    }
    if (focused) this.choices.querySelector("button")?.focus({ preventScroll: true });
  }

  /** Its first press puts a mark in the picture, the arrows move that, and its second answers. */
  #aimer() {
    const view = () => this.player.landscape.camera?.target;
    const aimer = button("Aim with the keys", () => {
      const shown = view();
      if (this.aim) return this.#guess(this.aim);
      this.aim = shown ? centreOf(shown) : null;
      setText(aimer, "Arrows aim, Enter answers");
      this.player.restage();
    });
    aimer.dataset.keepsFocus = "";
    aimer.addEventListener("keydown", (event) => {
      const shown = view();
      const moved = this.aim && shown && nudged(this.aim, event, shown);
      if (!moved) return;
      event.preventDefault();
      this.aim = moved;
      this.player.restage();
    });
    return aimer;
  }
}
