/**
 * Starts a new worker's Python from a copy of another's memory, which saves booting and importing.
 *
 * Pyodide's snapshots know nothing of compiled libraries, such as NumPy's. So both workers load
 * them all before Python starts, in one order, which puts them at the same addresses in both.
 */

/**
 * Further settings for `loadPyodide`.
 * @param {Uint8Array | "make"} snapshot @param {(settings: any) => Promise<any>} create
 * @param {Map<string, Uint8Array>[]} packages
 */
export function snapshotSettings(snapshot, create, packages) {
  const libraries = packages.flatMap((each) => [...each]).filter(([name]) => name.endsWith(".so"));
  /** @param {any} settings which Emscripten turns into its module */
  const createPyodideModule = (settings) => {
    settings.onRuntimeInitialized = () => {
      for (const [name, bytes] of libraries) {
        const library = settings.newDSO(`/packages/${name}`, undefined, "loading");
        const exports = settings.loadWebAssemblyModule(bytes, {}, library.name, {});
        Object.assign(library, { exports, global: false, refcount: Number.POSITIVE_INFINITY });
      }
      if (snapshot !== "make") settings.growMemory(snapshot.length);
    };
    return create(settings);
  };
  const mode = snapshot === "make" ? { _makeSnapshot: true } : { _loadSnapshot: snapshot };
  return { createPyodideModule, ...mode };
}
