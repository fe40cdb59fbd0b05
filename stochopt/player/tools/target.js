/** A point to be guessed: the view in which it is asked for, and how near a guess has to be. */
/** @import { Mark, Rect } from "../core/types.js" */
/** @import { Frame } from "../core/run.js" */

import { outlines, tensorsOf } from "../core/geometry.js";
import { boundsOf, encloses } from "../core/projection.js";
import { boxOf } from "../draw/terrain.js";
import { Camera } from "../views/camera.js";

/** A guess is right within this share of the view's shorter side. */
const TOLERANCE = 0.07;

/** @param {Rect} view */
export const centreOf = ({ x0, x1, y0, y1 }) => [(x0 + x1) / 2, (y0 + y1) / 2];

export class Target {
  /** @param {Frame} frame on show @param {number[]} point @param {string | null} [among] */
  constructor(frame, point, among) {
    this.point = point;
    const marks = frame.marks();
    const paths = (/** @type {(mark: Mark) => unknown} */ wanted) =>
      marks.filter(wanted).flatMap((mark) => outlines(mark.shape, tensorsOf(mark, frame)));
    const dots = (/** @type {(mark: Mark) => unknown} */ wanted) =>
      paths((mark) => mark.shape === "dots" && wanted(mark)).filter(({ length }) => length);
    const offer = among && frame.get(among);
    const offered = offer ? outlines("dots", [offer]) : dots(({ role }) => role === "candidate");
    const named = dots(({ role, label }) => label || role === "best" || role === "optimum");
    const isAnswer = (/** @type {number[]} */ xy) =>
      xy.every((v, k) => Math.abs(v - point[k]) <= 1e-12 * Math.abs(v));
    const picked = offered.some(isAnswer);
    /** A dot can be hit more exactly than a place that has to be worked out. */
    this.leastGap = picked ? TOLERANCE / 2 : TOLERANCE;
    /** Where one would click without thinking. None of them may count as right. */
    this.decoys = [...offered, ...named].filter((xy) => xy.length && !(picked && isAnswer(xy)));

    const own = new Set(frame.run.marks(frame.shot.marks));
    const step = boundsOf(paths((mark) => own.has(mark) && !mark.loose));
    const camera = new Camera(boxOf(frame), 1, frame.run.unlike);
    const usual = this.#holding(camera.choose(frame.followed(), []));
    const close = step ? this.#holding(camera.around(step, 1.25)) : usual;
    /** The closest view that does not point the way to the answer. */
    this.closest = widthOf(close) < widthOf(usual) ? close : usual;
  }

  /** Whether the answer can be told from the decoys, if need be by zooming in. */
  get fair() {
    return this.#gapIn(this.closest) >= this.leastGap;
  }

  /** The view stays, unless the answer lies beyond it or is crowded. @param {Camera} camera */
  viewFor(camera) {
    const wide = this.#holding(camera.target);
    const close = camera.around(this.closest, 1);
    const crowded = this.#gapIn(wide) < 2 * TOLERANCE;
    return crowded && widthOf(close) < 0.8 * widthOf(wide) ? close : wide;
  }

  /**
   * The ring's radius in pixels. It reaches at most half the way to a decoy.
   * @param {import("../core/projection.js").Projection} projection
   */
  reach({ width, height, perX, perY }) {
    return Math.min(TOLERANCE * Math.min(width, height), this.#gap(perX, perY) / 2);
  }

  /** As a share of the view's side. @param {Rect} view */
  #gapIn({ x0, x1, y0, y1 }) {
    return this.#gap(1 / (x1 - x0), 1 / (y1 - y0));
  }

  /** To the nearest decoy. @param {number} perX @param {number} perY */
  #gap(perX, perY) {
    const [u, v] = this.point;
    return Math.min(...this.decoys.map(([x, y]) => Math.hypot((x - u) * perX, (y - v) * perY)));
  }

  /** A view that is too small grows on all sides, so as not to point the way. @param {Rect} view */
  #holding(view) {
    const [x, y] = centreOf(view);
    const scaled = (/** @type {number} */ factor) => {
      const [dx, dy] = [(factor * widthOf(view)) / 2, (factor * (view.y1 - view.y0)) / 2];
      return { x0: x - dx, x1: x + dx, y0: y - dy, y1: y + dy };
    };
    const spot = boundsOf([this.point]) ?? view;
    if (encloses(scaled(0.98), spot)) return view;
    let factor = 1.2;
    while (factor < 1e20 && !encloses(scaled(0.92 * factor), spot)) factor *= 1.2;
    return scaled(factor);
  }
}

/** @param {Rect} view */
const widthOf = ({ x0, x1 }) => x1 - x0;
