/** Runs inside the sandbox: starts Python from the bytes that it is sent, and answers calls. */
/** @import { Parts } from "./sandbox.js" */
import { snapshotSettings } from "./snapshot.js";

/** As in the platform of `runtime.toml`. */
const ABI = "2026_0";

/** Undoes `pack` in `runtime.py`. @param {ArrayBuffer} packed */
async function unpacked(packed) {
  // Not a Blob: without an origin, WebKit cannot read one.
  const stream = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = bytes.indexOf(10);
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at++)));
  return new Map(
    index.map(([name, length]) => {
      at += length;
      return [name, bytes.subarray(at - length, at)];
    }),
  );
}

/** @param {Parts} parts @param {(share: number) => void} progress */
async function start({ packs: [core, ...packages], snapshot }, progress) {
  const waiting = packages.map(unpacked);
  const files = await unpacked(core);
  /** @param {string} name */
  const script = (name) =>
    import(`data:text/javascript,${encodeURIComponent(new TextDecoder().decode(files.get(name)))}`);
  // Pyodide fetches its parts, and here there is no network.
  const headers = { "content-type": "application/wasm" };
  self.fetch = async (url) => new Response(files.get(`${url}`.split("/").pop() ?? ""), { headers });
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    ["pyodide.mjs", "pyodide.asm.mjs"].map(script),
  );
  const python = await loadPyodide({
    indexURL: "http://127.0.0.1/unused/",
    createPyodideModule,
    lockFileContents: { info: { abi_version: ABI }, packages: {} },
    ...(snapshot && snapshotSettings(snapshot, createPyodideModule, await Promise.all(waiting))),
  });
  // Python then calls JavaScript now and again, which is the only place where WebKit ends a worker.
  python.setInterruptBuffer(new Int32Array(1));
  progress(0.4);
  for (const [name, bytes] of (await Promise.all(waiting)).flatMap((each) => [...each])) {
    python.FS.mkdirTree(`/packages/${name.slice(0, name.lastIndexOf("/") + 1)}`);
    python.FS.writeFile(`/packages/${name}`, bytes, { canOwn: true });
  }
  // Collecting garbage during the imports would only slow them.
  python.runPython(`import gc, sys
gc.disable()
sys.dont_write_bytecode = True
sys.path.append("/packages")`);
  python.pyimport("numpy");
  progress(0.65);
  return { python, answer: python.pyimport(Reflect.get(self, "answering")).answer };
}

self.onmessage = async ({ data: parts, ports: [port] }) => {
  try {
    const { python, answer } = await start(parts, (progress) => port.postMessage({ progress }));
    const printed = (/** @type {string} */ text) => port.postMessage({ text });
    port.onmessage = ({ data: request }) => {
      try {
        port.postMessage({ answer: answer(request, printed) });
      } catch (error) {
        port.postMessage({ failure: `${error}` });
      }
    };
    if (parts.snapshot === "make")
      python.runPython("import stochopt.browser.calls as c; c.warm_up()");
    const snapshot = parts.snapshot === "make" && python.makeMemorySnapshot();
    port.postMessage({ answer: "{}", snapshot });
  } catch (error) {
    port.postMessage({ failure: `${error}` });
  }
};
