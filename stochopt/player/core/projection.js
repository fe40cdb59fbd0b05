/** Rectangles, and the map from data to pixels. */
/** @import { Rect } from "./types.js" */

export class Projection {
  /**
   * @param {Rect} view
   * @param {{width: number, height: number}} size of the whole surface
   * @param {number[]} margins top, right, bottom and left
   */
  constructor(view, size, [top, right, bottom, left]) {
    this.view = view;
    this.size = size;
    this.left = left;
    this.top = top;
    this.width = Math.max(10, size.width - left - right);
    this.height = Math.max(10, size.height - top - bottom);
    this.perX = this.width / (view.x1 - view.x0);
    this.perY = this.height / (view.y1 - view.y0);
  }

  /** @param {number} x */
  toX(x) {
    return this.left + (x - this.view.x0) * this.perX;
  }

  /** @param {number} y */
  toY(y) {
    return this.top + (this.view.y1 - y) * this.perY;
  }

  /** @param {number} pixel */
  fromX(pixel) {
    return this.view.x0 + (pixel - this.left) / this.perX;
  }

  /** @param {number} pixel */
  fromY(pixel) {
    return this.view.y1 - (pixel - this.top) / this.perY;
  }

  /** @param {number[]} xy */
  toPixels(xy) {
    return xy.map((value, k) => (k % 2 ? this.toY(value) : this.toX(value)));
  }

  /** Whether a pixel lies in the plot, give or take. @param {number} x @param {number} y */
  holds(x, y, slack = 0) {
    const [across, down] = [x - this.left + slack, y - this.top + slack];
    return (
      across >= 0 &&
      down >= 0 &&
      across <= this.width + 2 * slack &&
      down <= this.height + 2 * slack
    );
  }
}

/** The rectangle around the finite points of flat x, y lists. @param {number[][]} paths */
export function boundsOf(paths) {
  const far = Number.POSITIVE_INFINITY;
  const box = { x0: far, x1: -far, y0: far, y1: -far };
  for (const xy of paths) {
    for (let k = 0; k < xy.length; k += 2) {
      const [x, y] = [xy[k], xy[k + 1]];
      if (!Number.isFinite(x + y)) continue;
      if (x < box.x0) box.x0 = x;
      if (x > box.x1) box.x1 = x;
      if (y < box.y0) box.y0 = y;
      if (y > box.y1) box.y1 = y;
    }
  }
  return box.x0 <= box.x1 ? box : null;
}

/** A rectangle's outline, closed. @param {Rect} rect */
export const cornersOf = ({ x0, x1, y0, y1 }) => [x0, y0, x1, y0, x1, y1, x0, y1, x0, y0];

/** @param {Rect} a @param {Rect} b */
export function overlap(a, b) {
  const [x0, x1] = [Math.max(a.x0, b.x0), Math.min(a.x1, b.x1)];
  const [y0, y1] = [Math.max(a.y0, b.y0), Math.min(a.y1, b.y1)];
  return x0 < x1 && y0 < y1 ? { x0, x1, y0, y1 } : null;
}

/** @param {Rect} outer @param {Rect} inner */
export const encloses = (outer, inner) =>
  outer.x0 <= inner.x0 && inner.x1 <= outer.x1 && outer.y0 <= inner.y0 && inner.y1 <= outer.y1;

/** @param {number} a @param {number} b @param {number} t */
export const mix = (a, b, t) => a + (b - a) * t;

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** Slow, fast, slow. @param {number} t */
export const ease = (t) => (t >= 1 ? 1 : t * t * (3 - 2 * t));
