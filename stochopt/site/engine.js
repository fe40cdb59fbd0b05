/** The page's Python. It holds no state of the page, so another can take over at any time. */
/** @import { Parts } from "../browser/sandbox.js" */
/** @import { Answer, PythonFiles } from "./types.js" */
import { Sandbox, Stopped } from "../browser/sandbox.js";
import { packsOf } from "./files.js";

/** A run that a newer change has overtaken is given this long to end by itself. */
const PATIENCE_MS = 600;

export class Engine {
  /** @param {PythonFiles} files @param {(share: number) => void} progress */
  constructor({ packs, worker }, progress) {
    /** @type {Parts} */
    this.parts = { script: worker, packs: [] };
    /** @type {Sandbox | undefined} */
    this.python = undefined;
    /** @type {Sandbox | undefined} Started only once a run has kept the student waiting. */
    this.spare = undefined;
    /** @type {Promise<Answer> | null} */
    this.call = null;
    this.ready = packsOf(packs, (share) => progress(0.3 * share)).then((bytes) => {
      this.parts.packs = bytes;
      this.python = new Sandbox(this.parts, (share) => progress(0.3 + 0.7 * share));
      return this.python.ready;
    });
  }

  /** One at a time. Throws `Stopped` if it was overtaken. @param {object} request */
  async ask(request) {
    const python = /** @type {Sandbox} */ (this.python);
    try {
      this.call = python.call({ call: "view", ...request });
      return await this.call;
    } catch (error) {
      if (!(error instanceof Stopped)) this.#replace(); // it may have run out of memory
      throw error;
    } finally {
      this.call = null;
    }
  }

  /** A run ends early only with its Python, so a second one is started, and the faster wins. */
  overtake() {
    const { call } = this;
    if (!call) return;
    setTimeout(async () => {
      if (this.call !== call) return;
      this.spare ??= new Sandbox(this.parts);
      await this.spare.ready.catch(() => {});
      if (this.call === call) this.#replace();
    }, PATIENCE_MS);
  }

  #replace() {
    const old = this.python;
    this.python = this.spare ?? new Sandbox(this.parts);
    Object.assign(this, { spare: undefined, call: null, ready: this.python.ready });
    old?.destroy();
  }
}
