/** The picture of a page: the player, or boards. */
/** @import { Board } from "../player/boards/board.js" */
/** @import { Payload } from "../player/core/types.js" */
/** @import { Answer, BoardData, Staged, View } from "./types.js" */
import { element } from "../player/draw/dom.js";
import { makeBoard, mount, Run } from "../player/index.js";
import { Elements } from "./elements.js";
import { payloadOf, plotly } from "./files.js";

export class Stage {
  /**
   * @param {HTMLElement} root @param {(key: string, value: unknown) => void} edit
   * @param {(key: string) => boolean} isPending
   */
  constructor(root, edit, isPending) {
    this.sliders = { slide: edit, isPending };
    this.root = root;
    this.edit = edit;
    /** @type {Awaited<ReturnType<typeof mount>> | undefined} */
    this.mounted = undefined;
    /** @type {Map<string, Board>} By what they show. */
    this.boards = new Map();
    this.words = new Elements(element("div"), edit);
    /** @type {Map<string, Payload>} Those on show, by id. */
    this.runs = new Map();
    /** @type {View | undefined} */
    this.view = undefined;
  }

  /** Without a restart, the viewer keeps their place. */
  /** @param {Staged} staged @param {View} view @param {Answer["runs"]} made @param {boolean} restart */
  async show({ run, boards = [], words = [] }, view, made, restart) {
    const ids = run ? [run] : boards.flatMap(({ runs }) => runs);
    const had = this.runs;
    const payloads = await Promise.all(ids.map((id) => made[id] ?? had.get(id) ?? payloadOf(id)));
    const subject = (/** @type {View | undefined} */ of) => [of?.query.method, of?.query.function];
    const afresh = restart || `${subject(view)}` !== `${subject(this.view)}`;
    this.runs = new Map(ids.map((id, k) => [id, payloads[k]]));
    this.view = view;
    if (!run) return this.#showBoards(boards, words);
    const player = this.mounted?.player;
    if (!player) await this.#mount(payloads[0], view);
    else if (afresh) player.begin(await Run.open(payloads[0]), view.frame, view.pace);
    else if (!had.has(run)) player.replace(await Run.open(payloads[0]));
  }

  /** @param {Payload} payload @param {View} view */
  async #mount(payload, { frame, pace }) {
    const link = () => new URL(`?${new URLSearchParams(this.view?.query)}`, location.href).href;
    const settings = { frame, pace: pace ?? undefined, keys: document, alone: true, plotly, link };
    this.root.replaceChildren();
    this.mounted = await mount(this.root, payload, { ...settings, sliders: this.sliders });
    this.mounted.player.landscape.addEventListener("pick", (event) => {
      if (this.view?.picks) this.edit("pick", /** @type {CustomEvent} */ (event).detail);
    });
  }

  /** @param {BoardData[]} wanted @param {NonNullable<Staged["words"]>} words */
  async #showBoards(wanted, words) {
    const old = this.boards;
    const made = wanted.map(async ({ kind, runs, details, chosen }) => {
      const name = JSON.stringify([kind, runs, details]);
      const payloads = runs.map((id) => /** @type {Payload} */ (this.runs.get(id)));
      const board = old.get(name) ?? (await makeBoard(kind, payloads, details, plotly));
      board.choose = (landscape) => this.edit("setting_landscape", landscape);
      board.mark(chosen);
      return /** @type {const} */ ([name, board]);
    });
    this.boards = new Map(await Promise.all(made));
    for (const [name, board] of old) if (!this.boards.has(name)) board.destroy();
    this.words.show(words);
    this.root.replaceChildren(
      ...[...this.boards.values()].map(({ root }) => root),
      this.words.root,
    );
    this.refresh();
  }

  refresh() {
    for (const each of [this.mounted?.player, ...this.boards.values()]) each?.refresh();
  }
}
