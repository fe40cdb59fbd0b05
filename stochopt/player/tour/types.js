/**
 * What `sending.py` sends. The Python classes of the same names explain the fields.
 * @typedef {[style: string, text: string][]} Spans
 * @typedef {Record<string, string>} Query
 * @typedef {{text: Spans, right: boolean, reason: Spans}} Choice
 * @typedef {{heading: string, chapter: string, query: Query, tried: Query | null, text: Spans,
 *   after: Spans, at: import("../core/place.js").Place,
 *   to: import("../core/place.js").Place | null, light: string[][], view: string, question: Spans,
 *   choices: Choice[], predicts: boolean, conditions: string[][], task: string, evidence: string | null}} Stop
 * @typedef {{name: string, offer: Spans, next: string | null, exercise: string | null, stops: Stop[]}} Plan
 * @typedef {{name: string, figure: string, cost?: string, found?: number, runs?: number,
 *   values?: number[]}} Row
 * @typedef {{title: string, rows: Row[]}} Evidence
 */

/**
 * What the page knows. `served` is the number of the latest request that it has dealt with.
 * The `site` has no lab, and its settings are `fixed` if it can make no runs.
 * @typedef {{plan: Plan, chapter: string, query: Query, bare: boolean, served: number,
 *   evidence: Record<string, Evidence>, site?: {fixed: boolean}}} News
 * @typedef {{number: number, stop: number, want: "stop" | "tried" | "evidence" | "next"}} Request
 */

export {};
