/** A guess at a point of the picture: the aim by keyboard, the verdict, and its marks. */
/** @import { Mark, Rect } from "../core/types.js" */
/** @import { Placed } from "../core/geometry.js" */
/** @import { Projection } from "../core/projection.js" */
/** @import { Target } from "./target.js" */

import { oval } from "../core/geometry.js";
import { clamp } from "../core/projection.js";
import { ARROWS } from "../shell/controls.js";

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
 * @param {number[]} guess @param {Target} target @param {Projection} projection
 */
export function judge(guess, target, projection) {
  const { point } = target;
  const reach = target.reach(projection);
  const [rx, ry] = [reach / projection.perX, reach / projection.perY];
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
