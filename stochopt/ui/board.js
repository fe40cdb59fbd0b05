/** Connects a board (the picker, the gallery, the game or the race) to Streamlit. */
/** @import { Board } from "../player/boards/board.js" */

/**
 * @typedef {{id: string, kind: import("../player/index.js").BoardKind, runs: string[], details: any, chosen: string | null,
 *   assets: {player: string, plotly: string}}} Data
 * @typedef {{id?: string, board?: Board, queue: Promise<void>}} State
 */

/**
 * @param {{data: Data, parentElement: HTMLElement & {stochopt?: State},
 *   setTriggerValue: (name: string, value: unknown) => void}} component
 */
export default function connect({ data, parentElement, setTriggerValue }) {
  parentElement.stochopt ??= { queue: Promise.resolve() };
  const state = parentElement.stochopt;
  const address = (/** @type {string} */ path) => new URL(path, location.href).href;

  async function update() {
    if (state.id !== data.id) {
      /** @type {typeof import("../player/index.js")} */
      const { makeBoard, loadPlotly } = await import(address(`${data.assets.player}index.js`));
      const payloads = data.runs.map((run) => JSON.parse(run));
      const plotly = () => loadPlotly(address(data.assets.plotly));
      const board = await makeBoard(data.kind, payloads, data.details, plotly);
      state.board?.destroy();
      Object.assign(state, { id: data.id, board });
      board.choose = (name) => setTriggerValue("choose", name);
      board.root.dataset.run = data.id;
      parentElement.append(board.root);
    }
    state.board?.mark(data.chosen);
    state.board?.refresh();
  }
  state.queue = state.queue.then(update).then(
    () => parentElement.querySelector(":scope > [role=alert]")?.remove(),
    (error) => {
      const alert = Object.assign(document.createElement("p"), { role: "alert" });
      alert.textContent = `The pictures could not be drawn. Reload the page. (${error})`;
      parentElement.querySelector(":scope > [role=alert]")?.remove();
      parentElement.prepend(alert);
      reportError(error);
    },
  );
  return () => {
    state.queue.then(() => parentElement.isConnected || state.board?.destroy());
  };
}
