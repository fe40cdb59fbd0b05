/** What `build.py` puts into a page, and what `view.py` and `elements.py` describe. */
/** @import { Evidence, Plan, Query } from "../player/tour/types.js" */

/**
 * @typedef {{type: string, key?: string} & Record<string, any>} Described
 * @typedef {{kind: import("../player/index.js").BoardKind, runs: string[], details: any,
 *   chosen: string | null}} BoardData
 * @typedef {{run?: string, boards?: BoardData[], words?: Described[]}} Staged
 * @typedef {Record<string, string[]>} Bar
 * @typedef {object} View
 * @property {string} name of its stage
 * @property {Staged | null} stage none if it was refused, or if it is among the recorded ones
 * @property {Bar} bar
 * @property {{restart?: string, preset?: string} & Record<string, unknown>} visit
 * @property {Query} query
 * @property {number} frame
 * @property {number | null} pace
 * @property {boolean} picks whether a click on the picture is an edit
 * @property {Described[]} sidebar
 * @property {import("../player/tools/sliders.js").Field[] | null} sliders
 * @property {Described[]} messages
 * @property {{title: string, elements: Described[]} | null} tab
 * @property {Query} [short] for a recorded one, the fewest settings that lead to it
 * @property {object} [lasting]
 * @property {{name: string, text: string}[]} [files] that are to be saved
 * @typedef {{view: View, runs: Record<string, import("../player/core/types.js").Payload>}} Answer
 * @typedef {{packs: string[], worker: string}} PythonFiles
 * @typedef {{chapter: string, views: View[], python: PythonFiles | null, lack: string,
 *   assignments: object[],
 *   tours: Record<string, {plan: Plan, onward: string}>, evidence: Record<string, Evidence>}} Data
 */

export {};
