/** The position in a run, and how it moves. Fires "change" whenever any of that changes. */
/** @import { Moment } from "./geometry.js" */
/** @import { Frame, Run } from "./run.js" */
import { clamp, ease } from "./projection.js";

export const STEP_SIZES = ["Operator", "Trial", "Generation"];
export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];
/** Steps a second at speed 1, for each step size. */
const RATES = [1, 2, 2];
export const LONGEST_GLIDE_MS = 450;

export class Transport extends EventTarget {
  /** @param {Run} run */
  constructor(run) {
    super();
    this.run = run;
    this.frame = run.frame(0);
    /** @type {Frame | null} */
    this.from = null;
    this.size = 0;
    this.speed = 1;
    this.playing = false;
    this.loops = false;
    this.arrived = 0;
    this.glideMs = 0;
    /** While playing, the time at which the next step is due. */
    this.due = 0;
    /** @type {((from: number, to: number) => number) | null} May cut a move forward short. */
    this.gate = null;
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
  }

  get rate() {
    return RATES[this.size] * this.speed;
  }

  get atEnd() {
    return this.frame.index === this.run.length - 1;
  }

  /** @param {{size?: number, speed?: number, playing?: boolean}} changes */
  set(changes) {
    const starts = changes.playing && !this.playing;
    Object.assign(this, changes);
    const now = performance.now();
    this.due = starts ? now : Math.min(this.due, now + 1000 / this.rate);
    if (starts && this.atEnd) {
      this.seek(0);
      this.due = now + 1000 / this.rate;
    }
    this.dispatchEvent(new Event("change"));
  }

  /** @param {number} index */
  seek(index, glideMs = 0) {
    const frame = this.run.frame(index);
    if (frame.index !== this.frame.index || frame.run !== this.frame.run) {
      this.from = glideMs && !this.calm.matches ? this.frame : null;
      this.frame = frame;
      this.arrived = performance.now();
      this.glideMs = glideMs;
    }
    if (this.atEnd && !this.loops) this.playing = false;
    this.dispatchEvent(new Event("change"));
  }

  /** Pauses and takes one step of the chosen size. @param {number} direction */
  step(direction) {
    this.playing = false;
    this.seek(this.#allowed(this.#stopAfter(this.frame.index, direction)), LONGEST_GLIDE_MS);
  }

  /** @param {number} index */
  #allowed(index) {
    return this.gate && index > this.frame.index ? this.gate(this.frame.index, index) : index;
  }

  /** The nearest frame in a direction that passes a test, or −1. */
  /** @param {number} index @param {number} direction @param {(index: number) => boolean} wanted */
  find(index, direction, wanted) {
    for (let at = index + direction; at >= 0 && at < this.run.length; at += direction) {
      if (wanted(at)) return at;
    }
    return -1;
  }

  /** @param {number} index @param {number} direction */
  #stopAfter(index, direction) {
    const found = this.find(index, direction, (at) => this.run.tape.stops[at] >= this.size);
    return found < 0 ? index : found;
  }

  /** Takes the steps that are due. @param {number} now @returns {Moment} */
  advance(now) {
    if (this.playing && now >= this.due) {
      const period = 1000 / this.rate;
      // After a stall, such as a hidden tab, carry on from here instead of leaping ahead.
      this.due = Math.max(this.due, now - 100);
      let index = this.frame.index;
      for (; this.due <= now; this.due += period) index = this.#stopAfter(index, 1);
      if (this.atEnd) this.seek(0);
      else
        this.seek(this.#allowed(index), period < 40 ? 0 : Math.min(LONGEST_GLIDE_MS, 0.9 * period));
      if (this.atEnd) this.due = now + 2000;
    }
    const t = this.from ? clamp((now - this.arrived) / this.glideMs, 0, 1) : 1;
    return { frame: this.frame, from: this.from, t: ease(t) };
  }
}
