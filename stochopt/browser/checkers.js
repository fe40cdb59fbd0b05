/**
 * Checks many students' code. Each program gets a new sandbox, which is destroyed afterwards, and
 * its verdict comes from one that has run no code.
 */
/** @import { Parts } from "./sandbox.js" */
/** @import { Verdict } from "./workbench/types.js" */
import { Sandbox } from "./sandbox.js";

const MOST_LANES = 4;
const MOST_SAID = 600;

/**
 * @typedef {{exercise: string, code: string}} Program
 * @typedef {{passed: boolean | null, detail: string}} Mark
 * @typedef {{seconds: number, tooSlow: string}} Limit
 */

class Late extends Error {}

export class Checkers {
  /** @param {Promise<Parts>} parts @param {Limit} limit */
  constructor(parts, limit) {
    this.limit = limit;
    this.lanes = Math.min(navigator.hardwareConcurrency, MOST_LANES);
    this.ended = false;
    /** @type {Set<Sandbox>} */
    this.alive = new Set();
    /** @type {Sandbox[]} Those that have run no code, and are free. */
    this.judges = [];
    this.parts = parts.then((given) => this.#withSnapshot(given));
  }

  /** @param {Parts} parts @returns {Promise<Parts>} */
  async #withSnapshot(parts) {
    const first = this.#start({ ...parts, snapshot: "make" });
    let snapshot;
    first.port.addEventListener("message", ({ data }) => {
      snapshot ||= data.snapshot;
    });
    await first.ready;
    this.judges.push(first);
    return { ...parts, snapshot };
  }

  /** As many at a time as there are `lanes`. @param {Program} program @returns {Promise<Mark>} */
  async check({ exercise, code }) {
    try {
      const runner = await this.#fresh();
      try {
        const { runs, mistake } = await this.#ask(runner, { call: "observe", exercise, code });
        this.#end(runner);
        return await this.#judge({ call: "verdict", exercise, runs, mistake });
      } catch (error) {
        if (error instanceof Late) return { passed: false, detail: this.limit.tooSlow };
        return { passed: false, detail: `The code broke Python down. ${lastLine(error)}` };
      }
    } catch (error) {
      return { passed: null, detail: `Python could not start in this browser. ${lastLine(error)}` };
    }
  }

  /** @param {object} request which holds no code @returns {Promise<Mark>} */
  async #judge(request) {
    const judge = this.judges.pop() ?? (await this.#fresh());
    /** @type {Verdict & {refusal?: string}} */
    const { refusal, passed, form, findings } = await this.#ask(judge, request);
    this.judges.push(judge);
    if (refusal) return { passed: false, detail: refusal };
    const said = findings.map(({ message }) => message.replace(/^your code, line/, "Line"));
    return { passed, detail: passed ? `This is ${form}.` : said.join(" ").slice(0, MOST_SAID) };
  }

  /** A Python that fails, or is late, is ended. @param {Sandbox} python @param {object} request */
  async #ask(python, request) {
    let timer;
    const late = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Late()), 1000 * this.limit.seconds);
    });
    try {
      return (await Promise.race([python.call(request), late])) ?? {};
    } catch (error) {
      this.#end(python);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  async #fresh() {
    const python = this.#start(await this.parts);
    await python.ready;
    return python;
  }

  /** @param {Parts} parts */
  #start(parts) {
    if (this.ended) throw new Error("The marking is over.");
    const python = new Sandbox(parts);
    this.alive.add(python);
    return python;
  }

  /** @param {Sandbox} python */
  #end(python) {
    this.alive.delete(python);
    python.destroy();
  }

  destroy() {
    this.ended = true;
    for (const each of this.alive) this.#end(each);
  }
}

/** @param {unknown} error */
const lastLine = (error) => `${error}`.trim().split("\n").pop()?.slice(0, MOST_SAID);
