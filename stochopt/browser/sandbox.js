/**
 * A Python that can reach neither the page, nor its storage, nor any server.
 *
 * It is a worker inside a frame that has no origin and a policy that forbids every request.
 * All that it says is untrusted.
 */
import { element } from "../player/draw/dom.js";

const POLICY =
  "default-src 'none'; worker-src data:; " +
  "script-src 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval' data:";
const FRAME = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>
let worker;
onmessage = ({ source, data, ports }) => {
  if (source !== parent) return;
  if (worker) return worker.terminate();
  worker = new Worker(data.script, { type: "module" });
  worker.onerror = ({ message }) => parent.postMessage({ failure: message }, "*");
  worker.postMessage(data, ports);
};
</script>`;

/**
 * The worker's code, and what it loads. See `snapshot.js` for the last.
 * @typedef {{script: string, packs: ArrayBuffer[], snapshot?: Uint8Array | "make"}} Parts
 */

export class Stopped extends Error {}

export class Sandbox {
  /** @param {Parts} parts @param {(share: number) => void} progress */
  constructor({ script, ...loaded }, progress = () => {}) {
    /** @type {{resolve: (answer: any) => void, reject: (error: Error) => void} | null} */
    this.awaited = null;
    /** @type {(text: string) => void} */
    this.printed = () => {};
    this.lifetime = new AbortController();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.frame = element("iframe", { sandbox: "allow-scripts", srcdoc: FRAME, hidden: "" });
    this.frame.onload = () => {
      const start = { script: `data:text/javascript,${encodeURIComponent(script)}`, ...loaded };
      this.frame.contentWindow?.postMessage(start, "*", [port2]);
    };
    port1.onmessage = ({ data }) => {
      if (typeof data?.progress === "number") progress(data.progress);
      else if (typeof data?.text === "string") this.printed(data.text);
      else this.#settle(data);
    };
    // A worker that cannot even start is reported by its frame.
    const onFailure = (/** @type {MessageEvent} */ { source, data }) =>
      source === this.frame.contentWindow && this.#settle({ failure: data?.failure });
    addEventListener("message", onFailure, { signal: this.lifetime.signal });
    this.ready = this.#answer().then(() => this.call({ call: "warm_up" }));
    this.ready.catch(() => {}); // whoever needs it will hear
    document.body.append(this.frame);
  }

  /** One at a time. @param {object} request @returns {Promise<any>} */
  call(request) {
    this.port.postMessage(JSON.stringify(request));
    return this.#answer();
  }

  /** @returns {Promise<any>} */
  #answer() {
    return new Promise((resolve, reject) => {
      this.awaited = { resolve, reject };
      if (this.lifetime.signal.aborted) reject(new Stopped());
    });
  }

  /** @param {any} data */
  #settle(data) {
    const { awaited } = this;
    this.awaited = null;
    try {
      if (typeof data?.answer !== "string") throw new Error(`${data?.failure ?? "No answer."}`);
      awaited?.resolve(JSON.parse(data.answer));
    } catch (error) {
      awaited?.reject(/** @type {Error} */ (error));
    }
  }

  /** The only way to end an endless loop. */
  destroy() {
    this.lifetime.abort();
    this.awaited?.reject(new Stopped());
    this.port.close();
    this.frame.contentWindow?.postMessage("end", "*");
    setTimeout(() => this.frame.remove(), 200);
  }
}
