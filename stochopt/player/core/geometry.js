/** Where a mark lies, in data coordinates, on a frame or on the way to it. */
/** @import { Mark, Tensor } from "./types.js" */
/** @import { Frame } from "./run.js" */
import { cornersOf, mix } from "./projection.js";
import { inPlane } from "./run.js";

/**
 * A frame as it is being reached: `t` runs from 0 at the frame `from` to 1.
 * @typedef {{frame: Frame, from: Frame | null, t: number}} Moment
 */
/**
 * A flat list of x, y for each row of the mark; an empty one for a row that is left out.
 * @typedef {{mark: Mark, paths: number[][], alpha: number}} Placed
 */

export const OVALS = new Set(["circle", "ellipse", "covariance"]);
const CIRCLE = Array.from({ length: 61 }, (_, k) => (k * Math.PI) / 30).map((angle) => [
  Math.cos(angle),
  Math.sin(angle),
]);

/** The landscape's marks at a moment. @param {Moment} moment @returns {Placed[]} */
export function placeMarks({ frame, from, t }) {
  const earlier = new Set(from && t < 1 ? from.marks() : []);
  return frame.marks().map((mark) => {
    const now = tensorsOf(mark, frame);
    const paths = outlines(mark.shape, now);
    if (!from || t >= 1 || `${mark.refs}`.includes("~")) return { mark, paths, alpha: 1 };
    if (earlier.has(mark)) {
      const start = outlines(mark.shape, tensorsOf(mark, from));
      return { mark, paths: between(start, paths, t), alpha: 1 };
    }
    const start = entrance(mark, frame, paths);
    const alpha = Math.min(1, 0.35 + 2 * t);
    return { mark, paths: start ? between(start, paths, t) : paths, alpha };
  });
}

/** @param {Mark} mark @param {Frame} frame */
export const tensorsOf = (mark, frame) =>
  /** @type {Tensor[]} */ (mark.refs.map((r) => frame.get(r)));

/**
 * Where a new mark starts: carried whole from its origin or, an arrow, drawn from its tail.
 * @param {Mark} mark @param {Frame} frame @param {number[][]} paths
 */
function entrance(mark, frame, paths) {
  const origin = mark.origin ? frame.get(mark.origin) : null;
  if (!origin) return mark.shape === "arrow" ? paths.map((p) => p.map((_, k) => p[k % 2])) : null;
  const from = inPlane(origin);
  return paths.map((p, row) =>
    p.map((v, k) => v - p[k % 2] + from[(2 * row + (k % 2)) % from.length]),
  );
}

/** @param {number[][]} start @param {number[][]} end @param {number} t */
function between(start, end, t) {
  if (start.length !== end.length) return end;
  return end.map((path, row) =>
    start[row].length === path.length ? path.map((v, k) => mix(start[row][k], v, t)) : path,
  );
}

/** @param {string} shape @param {Tensor[]} tensors @returns {number[][]} */
export function outlines(shape, [first, second]) {
  const at = inPlane(first);
  if (shape === "path" || shape === "polygon" || shape === "trails") return lines(shape, first, at);
  const other = second && shape !== "circle" && shape !== "covariance" ? inPlane(second) : [];
  const radii = shape === "circle" ? second.data : [];
  if (!at.length || (second && !second.data.length)) return [];
  return Array.from(
    { length: Math.max(at.length / 2, other.length / 2, radii.length) },
    (_, row) => {
      const [x, y] = [at[(2 * row) % at.length], at[(2 * row + 1) % at.length]];
      const [u, v] = [other[(2 * row) % other.length], other[(2 * row + 1) % other.length]];
      const radius = radii[row % radii.length];
      let path = [x, y];
      if (shape === "arrow" || shape === "line") path = [x, y, u, v];
      else if (shape === "rectangle") path = cornersOf({ x0: x, y0: y, x1: u, y1: v });
      else if (shape === "circle") path = oval(x, y, [radius, 0, radius]);
      else if (shape === "ellipse") path = oval(x, y, [u, 0, v]);
      else if (shape === "covariance") path = oval(x, y, cholesky(second));
      return path.every(Number.isFinite) ? path : [];
    },
  );
}

/** @param {string} shape @param {Tensor} tensor @param {number[]} at */
function lines(shape, tensor, at) {
  const many = tensor.shape.length === 3;
  const [outer, inner] = many ? tensor.shape : [1, at.length / 2];
  const across = many && shape === "trails";
  return Array.from({ length: across ? inner : outer }, (_, line) => {
    const path = [];
    for (let k = 0; k < (across ? outer : inner); k++) {
      const point = 2 * (across ? k * inner + line : line * inner + k);
      if (Number.isFinite(at[point] + at[point + 1])) path.push(at[point], at[point + 1]);
    }
    return shape === "polygon" ? [...path, ...path.slice(0, 2)] : path;
  });
}

/** The unit circle under a lower triangular matrix. */
/** @param {number} x @param {number} y @param {number[]} matrix */
export const oval = (x, y, [a, b, c]) => CIRCLE.flatMap(([u, v]) => [x + a * u, y + b * u + c * v]);

/** The factor of a covariance's top left 2 × 2 block. @param {Tensor} matrix */
function cholesky({ data, shape: [dim] }) {
  const a = Math.sqrt(data[0]);
  if (dim < 2) return [a, 0, 0];
  const b = data[1] / a || 0;
  return [a, b, Math.sqrt(Math.max(0, data[dim + 1] - b * b))];
}
