/**
 * Two Pythons. The student's code runs in one. The other has never run any, so it gives the
 * verdicts, and it takes the first one's place when that has to be stopped.
 */
/** @import { Parts } from "./sandbox.js" */
import { Sandbox, Stopped } from "./sandbox.js";

export class TooSlow extends Error {}

export class Pythons {
  /** @param {Parts} parts @param {number} seconds @param {(share: number) => void} progress */
  constructor(parts, seconds, progress) {
    this.parts = parts;
    this.seconds = seconds;
    this.runner = new Sandbox(parts, progress);
    /** @type {Sandbox | null} */
    this.spare = null;
    /** @type {Sandbox | null} */
    this.busy = null;
    this.stops = 0;
    /** Starting both at once would delay the first. */
    this.ready = this.runner.ready.then(() => this.prepare());
  }

  /** Starts the second, unless it is there. */
  prepare() {
    if (!this.runner.lifetime.signal.aborted) this.spare ??= new Sandbox(this.parts);
  }

  /** @param {object} request @param {(text: string) => void} printed */
  run(request, printed) {
    this.runner.printed = printed;
    return this.#ask(this.runner, request);
  }

  /** @param {object} request which runs no code */
  judge(request) {
    this.prepare();
    return this.#ask(this.spare ?? this.runner, request);
  }

  /** @param {Sandbox} python @param {object} request */
  async #ask(python, request) {
    const { stops } = this;
    await python.ready;
    if (stops !== this.stops) throw new Stopped();
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      this.stop();
    }, 1000 * this.seconds);
    this.busy = python;
    try {
      return await python.call(request);
    } catch (error) {
      if (!(error instanceof Stopped)) this.stop(); // it may have crashed, as when memory ran out
      throw late ? new TooSlow() : error;
    } finally {
      clearTimeout(timer);
      if (this.busy === python) this.busy = null;
    }
  }

  stop() {
    const { busy } = this;
    this.stops++;
    if (!busy) return;
    busy.destroy();
    if (busy === this.runner) this.runner = this.spare ?? new Sandbox(this.parts);
    this.busy = this.spare = null;
    this.prepare();
  }

  destroy() {
    for (const each of [this.runner, this.spare]) each?.destroy();
  }
}
