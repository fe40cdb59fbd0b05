/** The position in a run, and how it moves. Fires "change" whenever any of that changes. */
/** @import { Moment } from "./geometry.js" */
/** @import { Frame, Run } from "./run.js" */
/** @import { Beat } from "./pace.js" */
import { stretch, wholeRun } from "./pace.js";
import { clamp, ease } from "./projection.js";

/** As in a link's `stepping`. The fixed ones are also the sizes of a step. */
export const PACES = ["operator", "trial", "generation", "auto"];
export const AUTO = PACES.indexOf("auto");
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
    this.pace = AUTO;
    /** @type {{beats: Beat[], next: number, clock: number, at: Frame} | null} Valid on frame `at`. */
    this.plan = null;
    this.speed = 1;
    this.playing = false;
    this.loops = false;
    this.arrived = 0;
    this.glideMs = 0;
    /** While playing, the time at which the next step is due. */
    this.due = 0;
    /** @type {Set<(from: number, to: number) => number>} Each may cut a move forward short. */
    this.gates = new Set();
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
  }

  get size() {
    return this.pace === AUTO ? 0 : this.pace;
  }

  /** While it plays to a timetable, the beat on show. */
  get beat() {
    return (this.playing && this.plan?.beats[this.plan.next - 1]) || null;
  }

  /** Steps a second. */
  get rate() {
    return (this.beat ? 1 / this.beat.stay : RATES[this.size]) * this.speed;
  }

  get atEnd() {
    return this.frame.index === this.run.length - 1;
  }

  /** @param {{pace?: number, speed?: number, playing?: boolean}} changes */
  set(changes) {
    const starts = changes.playing && !this.playing;
    Object.assign(this, changes);
    const now = performance.now();
    this.due = starts ? now : Math.min(this.due, now + 1000 / this.rate);
    if (starts && this.atEnd) {
      this.seek(0);
      this.due = now + 1000 / this.rate;
    }
    if (changes.pace !== undefined || this.plan?.at !== this.frame) this.plan = null;
    this.dispatchEvent(new Event("change"));
  }

  /** Plays as far as a later frame, whatever the pace, and waits there. @param {number} index */
  playTo(index) {
    if (index <= this.frame.index) return;
    this.#follow(stretch(this.run, this.frame.index, index));
    this.set({ playing: true });
  }

  /** @param {Beat[]} beats */
  #follow(beats) {
    this.plan = { beats, next: 0, clock: 0, at: this.frame };
    return this.plan;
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
    const from = this.frame.index;
    return [...this.gates].reduce((to, gate) => (to > from ? gate(from, to) : to), index);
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
    if (this.plan?.at !== this.frame) this.plan = null;
    if (this.playing && now >= this.due && (this.plan || this.pace === AUTO)) this.#keepTime(now);
    else if (this.playing && now >= this.due) {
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

  /** @param {number} now */
  #keepTime(now) {
    const plan = this.plan ?? this.#follow(wholeRun(this.run, this.frame.index));
    // A slow machine skips beats and still arrives on time. A hidden tab carries on from here.
    plan.clock += (Math.min(now - this.due, 1000) * this.speed) / 1000;
    this.due = now;
    const due = () => plan.beats[plan.next]?.at <= plan.clock;
    if (!due()) return;
    do plan.next++;
    while (due() && !plan.beats[plan.next - 1].read);
    const { index, stay } = plan.beats[plan.next - 1];
    const allowed = this.#allowed(index);
    if (plan.next === plan.beats.length || allowed !== index) this.plan = null;
    if (plan.next === plan.beats.length) this.playing = false;
    this.seek(allowed, Math.min(LONGEST_GLIDE_MS, (900 * stay) / this.speed));
    plan.at = this.frame;
  }
}
