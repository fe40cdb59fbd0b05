/** A guess at a point of the picture: the room to make it, the aim by keyboard, and its marks. */
/** @import { Mark, Rect } from "../core/types.js" */
/** @import { Placed } from "../core/geometry.js" */
/** @import { Projection } from "../core/projection.js" */
/** @import { Frame } from "../core/run.js" */

import { oval, placeMarks } from "../core/geometry.js";
import { boundsOf, clamp, encloses } from "../core/projection.js";
import { ARROWS } from "../shell/controls.js";

/** A guess is right within this share of the view's shorter side. */
const TOLERANCE = 0.07;

/** @param {Rect} view */
export const centreOf = ({ x0, x1, y0, y1 }) => [(x0 + x1) / 2, (y0 + y1) / 2];

/**
 * The view, widened until it holds the point. It grows on all sides, so as not to point the way.
 * @param {Rect} view @param {number[]} point
 */
export function roomFor(view, point) {
  const [x, y] = centreOf(view);
  const scaled = (/** @type {number} */ factor) => {
    const [dx, dy] = [(factor * (view.x1 - view.x0)) / 2, (factor * (view.y1 - view.y0)) / 2];
    return { x0: x - dx, x1: x + dx, y0: y - dy, y1: y + dy };
  };
  const spot = boundsOf([point]) ?? view;
  let factor = 0.98;
  if (encloses(scaled(factor), spot)) return null;
  while (factor < 1e3 && !encloses(scaled(factor), spot)) factor *= 1.2;
  return scaled(factor);
}

/**
 * Where an arrow key moves the aim; null for any other key. Shift takes small steps.
 * @param {number[]} aim @param {KeyboardEvent} event @param {Rect} view
 */
export function nudged([x, y], { key, shiftKey }, { x0, x1, y0, y1 }) {
  if (!ARROWS[key]) return null;
  const [right, up] = ARROWS[key].map((way) => way * (shiftKey ? 0.01 : 0.04));
  return [clamp(x + right * (x1 - x0), x0, x1), clamp(y + up * (y1 - y0), y0, y1)];
}

/** @param {number[]} xy @param {Omit<Mark, "refs">} mark @returns {Placed} */
const placed = (xy, mark) => ({ mark: { refs: [], ...mark }, paths: [xy], alpha: 1 });

/** @param {number[]} at */
export const guessMark = (at) =>
  placed(at, { shape: "dots", role: "first", scale: 1.5, label: "your guess" });

/**
 * Judges a guess as it looked on the screen, where the axes may not be to the same scale.
 * @param {number[]} guess @param {number[]} point
 * @param {Frame} frame on which it was made @param {Projection} projection
 */
export function judge(guess, point, frame, { width, height, perX, perY }) {
  // Where the picture offers candidates, a guess at the wrong one must not pass.
  const gaps = placeMarks({ frame, from: null, t: 1 })
    .filter(({ mark }) => mark.shape === "dots" && mark.role === "candidate")
    .flatMap(({ paths }) => paths)
    .map(([x, y]) => Math.hypot((x - point[0]) * perX, (y - point[1]) * perY))
    .filter((gap) => gap > 1);
  const reach = Math.min(TOLERANCE * Math.min(width, height), Math.min(...gaps) / 2);
  const [rx, ry] = [reach / perX, reach / perY];
  const [dx, dy] = [guess[0] - point[0], guess[1] - point[1]];
  const right = Math.hypot(dx / rx, dy / ry) <= 1;
  const role = right ? "accepted" : "rejected";
  const marks = [
    placed(oval(point[0], point[1], [rx, 0, ry]), { shape: "path", role, scale: 0.4, fill: 0.12 }),
    placed([...guess, ...point], { shape: "line", role, scale: 0.5, dash: true }),
    guessMark(guess),
  ];
  return { right, distance: Math.hypot(dx, dy), marks };
}
