/**
 * What `payload.py` sends. The Python classes of the same names explain the fields.
 * @typedef {string | number} Ref
 * @typedef {number | [string, ...any[]]} Tree
 * @typedef {{light: string, dark: string, symbol: string, size: number, width: number}} Look
 * @typedef {{shape: string, refs: Ref[], role: string, label?: string, labels?: string,
 *   legend?: string, when?: string, group?: Ref, weight?: string, scale?: number,
 *   opacity?: number, dash?: boolean, fill?: number, origin?: string, until?: string,
 *   tree?: Tree,
 *   loose?: boolean, fills_view?: boolean, pane?: boolean,
 *   link?: string, pinned?: boolean, on?: boolean}} Mark
 * @typedef {{title: string, marks: number[], x: string, y: string, log: boolean, axes: boolean,
 *   x_range: number[] | null, y_range: number[] | null, wide: boolean, telling: boolean,
 *   to_scale?: boolean, beside?: number | null, findings?: string[], warnings?: string[]}} Chart
 * @typedef {{question: string, point: string | null, answer: string | null,
 *   among: string | null}} Ask
 * @typedef {{line: string, title: string, sentence: string, marks: number[],
 *   panel: number | null, event: string | null, ask: Ask | null}} Shot
 * @typedef {{tree?: Tree, outline?: Tree | null, forbidden?: Tree | null,
 *   equalities?: Tree[], grid?: string | null, worn?: boolean,
 *   withheld?: string | null, model?: ModelLayer}} Backdrop
 * @typedef {{name: string, shade: string, tree: Tree, lines: string[], sign: number | null,
 *   tinted: boolean}} ModelLayer
 * @typedef {"stage" | "progress" | "method"} Place
 * @typedef {{type: "plane", place: Place, box: number[], axes: string[], shade: string,
 *    unlike: boolean,
 *   backdrop: Backdrop | null}
 *   | {type: "chart", place: Place, chart: number}} View
 * @typedef {{variable: string, name: string, sign: number, optimum: number | null,
 *   near: number | null, found: number | null, score: number | null, since: number}} Finish
 * @typedef {{name: string, frames: number, numbers: number, writes: number,
 *   tape: string | Uint8Array<ArrayBuffer>,
 *   slots: [string, number[], number, boolean][], strings: string[], shots: Shot[],
 *   marks: Mark[], charts: Chart[], scene: number[], unseen: number[], views: View[],
 *   code: {text: string, keys: string[]}[], source: boolean, follow: string[],
 *   units: string[], sign: number,
 *   score: {variable: string, name: string, sign: number, template: string}, finish: Finish,
 *   looks: Record<string, Look>, groups: Record<Mode, string[]>,
 *   terrain: Record<Mode, string[]>, tinted: Record<Mode, string[]>,
 *   layers: ModelLayer[]}} Payload
 */

/**
 * A variable's value. With `text`, the numbers index the payload's strings.
 * @typedef {{data: Float64Array, shape: number[], text?: boolean}} Tensor
 */

/**
 * A picture is a list of shapes in pixels, which the canvas and Plotly draw alike.
 * @typedef {"light" | "dark"} Mode
 * @typedef {{x0: number, x1: number, y0: number, y1: number}} Rect
 * @typedef {{type: "dots", xy: number[], symbol: string, size: number, color: string,
 *   edge: string | null, alpha: number, name: string}} Dots
 * @typedef {{type: "lines", paths: number[][], color: string, width: number, dash: boolean,
 *   fill: number, alpha: number}} Lines
 * @typedef {{type: "text", x: number, y: number, text: string, size: number, color: string,
 *   alpha: number}} Text
 * @typedef {Dots | Lines | Text} Shape
 * @typedef {{canvas: HTMLCanvasElement, rect: Rect, alpha: number, url?: () => string}} Layer
 * @typedef {{at: number[], text: string[], title: string, turned?: boolean,
 *   atEnd?: boolean}} Axis
 * @typedef {{projection: import("./projection.js").Projection, shapes: Shape[],
 *   layers?: Layer[], axes?: {x: Axis, y: Axis, grid: boolean},
 *   fixed?: boolean, describe?: (x: number, y: number) => string,
 *   readout?: () => {x: number[], y: number[], z: (number | null)[][], name: string}}} Picture
 */

export {};
