/** Cuts marks off at a rectangle, for a picture that has no edge of its own to hide them behind. */
/** @import { Placed } from "./geometry.js" */
/** @import { Rect } from "./types.js" */
import { clamp, mix } from "./projection.js";

/** @param {number[]} point @param {Rect} rect */
const inside = ([x, y], { x0, x1, y0, y1 }) => x0 <= x && x <= x1 && y0 <= y && y <= y1;

/** A path's points, and those at which it crosses the lines of the four sides. */
/** @param {number[]} path @param {Rect} rect */
function withCrossings(path, { x0, x1, y0, y1 }) {
  const points = path.length ? [path.slice(0, 2)] : [];
  for (let k = 2; k < path.length; k += 2) {
    const [x, y, u, v] = path.slice(k - 2, k + 2);
    const crossings = [x0, x1, y0, y1].map((side, n) => {
      const t = n < 2 ? (side - x) / (u - x) : (side - y) / (v - y);
      return { t, at: n < 2 ? [side, mix(y, v, t)] : [mix(x, u, t), side] };
    });
    const met = crossings.filter(({ t }) => t > 0 && t < 1).sort((a, b) => a.t - b.t);
    points.push(...met.map(({ at }) => at), [u, v]);
  }
  return points;
}

/** The stretches that lie inside. @param {number[][]} points @param {Rect} rect */
function pieces(points, rect) {
  /** @type {number[][]} */
  const found = [[]];
  for (const point of points) {
    if (inside(point, rect)) found[found.length - 1].push(...point);
    else found.push([]);
  }
  return found.filter(({ length }) => length);
}

/** A row that falls into pieces keeps its place, and so its colour, in copies of the mark. */
/** @param {Placed} placed @param {Rect} rect @returns {Placed[]} */
export function cropped(placed, rect) {
  const { mark, paths, alpha } = placed;
  const rows = paths.map((path) => withCrossings(path, rect));
  if (rows.every((row) => row.every((point) => inside(point, rect)))) return [placed];
  const cut = rows.map((row) => pieces(row, rect));
  const unnamed = { ...mark, label: undefined, labels: undefined };
  const layers = Array.from({ length: Math.max(...cut.map(({ length }) => length)) }, (_, k) => ({
    mark: { ...(k ? unnamed : mark), fill: 0 },
    paths: cut.map((row) => row[k] ?? []),
    alpha,
  }));
  if (!mark.fill) return layers;
  const { x0, x1, y0, y1 } = rect;
  const areas = rows.map((row) => row.flatMap(([x, y]) => [clamp(x, x0, x1), clamp(y, y0, y1)]));
  return [{ mark: { ...unnamed, scale: 0 }, paths: areas, alpha }, ...layers];
}
