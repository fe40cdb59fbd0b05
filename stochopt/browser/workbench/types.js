/**
 * What `browser/page.py` sends. Its HTML is ours; everything that comes from Python is not.
 * @typedef {{default: number, label: string, slider: number[]}} Parameter
 * @typedef {{id: string, title: string, chapter: string | null, file: string, statement: string,
 *   hints: string[], skeleton: string, answer: string | null, landscape: string, evals: number,
 *   parameters: Record<string, Parameter>}} Sheet
 * @typedef {{id: string, text: string, exercise: string}} Assignment whose text is a lecturer's
 * @typedef {{sheets: Sheet[], landscapes: Record<string, string>, palette: object, worker: string,
 *   seconds: number, tooSlow: string, mostBytes: number, mostEvals: number,
 *   assignments: Assignment[]}} Config
 *
 * What the app or the site provides.
 * @typedef {{editor: () => Promise<any>, plotly: () => Promise<any>,
 *   packs: (progress: (share: number) => void) => Promise<ArrayBuffer[]>}} Host
 *
 * @typedef {{message: string, line: number | null}} Mistake
 * @typedef {Mistake & {evaluation: number | null, setting: string | null, trial: number | null,
 *   hint: unknown[]}} Finding
 * @typedef {{passed: boolean, findings: Finding[], form: string | null, notes: string[]}} Verdict
 */

export {};
