/** Explains the marks that carry no label. */
/** @import { Mark } from "../core/types.js" */
/** @import { Theme } from "./theme.js" */

import { OVALS, oval } from "../core/geometry.js";
import { clamp } from "../core/projection.js";
import { element, part } from "./dom.js";
import { paintDots, paintLines, prepare } from "./painter.js";
import { lines } from "./shapes.js";

const LINE_SHAPES = new Set(["arrow", "line", "path", "trails", "curve", "level", "rule"]);
const SQUARE = [3, 4, 17, 4, 17, 16, 3, 16, 3, 4];
const DISC = oval(10, 10, [7, 0, 7]);

export class Legend {
  /** @param {() => void} [changed] is called when one of its switches has been pressed */
  constructor(changed) {
    this.changed = changed;
    /** @type {Map<string | undefined, boolean>} The switches that have been pressed, by name. */
    this.switched = new Map();
    this.root = part("legend");
    /** @type {Map<string, HTMLElement>} */
    this.entries = new Map();
    this.listed = "";
  }

  /** False for a mark that is switched off. @param {Mark} mark */
  shows({ on, legend }) {
    return on === undefined || (this.switched.get(legend) ?? on);
  }

  /** @param {Mark} mark @param {Theme} theme */
  #entry(mark, theme) {
    const symbol = symbolOf(mark, theme);
    if (mark.on === undefined) return element("span", {}, symbol, mark.legend ?? "");
    const entry = element("button", { type: "button" }, symbol, mark.legend ?? "");
    entry.addEventListener("click", () => {
      this.switched.set(mark.legend, !this.shows(mark));
      this.changed?.();
    });
    return Object.assign(entry, { ariaPressed: `${this.shows(mark)}`, title: "Show or hide it" });
  }

  /** @param {Mark[]} marks @param {Theme} theme */
  show(marks, theme) {
    const named = new Map(marks.filter((mark) => mark.legend).map((mark) => [mark.legend, mark]));
    const keyOf = (/** @type {Mark} */ m) =>
      [theme.mode, m.role, m.shape, m.legend, m.on, this.shows(m)].join(" ");
    const keys = [...named.values()].map(keyOf);
    if (this.listed === keys.join()) return;
    this.listed = keys.join();
    const entries = [...named.values()].map((mark, k) => {
      const entry = this.entries.get(keys[k]) ?? this.#entry(mark, theme);
      this.entries.set(keys[k], entry);
      return entry;
    });
    this.root.replaceChildren(...entries);
  }
}

/** @param {Mark} mark @param {Theme} theme */
function symbolOf(mark, theme) {
  const canvas = element("canvas", { "aria-hidden": "true" });
  // Twice the size, to stay sharp when presented or saved.
  const pen = prepare(canvas, { width: 40, height: 40 });
  pen.scale(2, 2);
  const [look, color] = [theme.looks[mark.role], theme.color(mark.role)];
  const [scale, alpha] = [mark.scale ?? 1, mark.opacity ?? 1];
  if (mark.shape === "dots" || mark.shape === "samples") {
    const [size, edge] = [clamp(look.size * scale, 5, 13), theme.edge(mark.role)];
    paintDots(pen, { type: "dots", xy: [10, 10], ...look, size, color, edge, alpha, name: "" });
  } else {
    const open = LINE_SHAPES.has(mark.shape) || mark.tree !== undefined;
    const stroke = mark.shape === "residuals" ? [10, 2, 10, 18] : [0, 10, 20, 10];
    const path = open ? stroke : OVALS.has(mark.shape) ? DISC : SQUARE;
    const fill = mark.fill ?? Number(mark.shape === "bars" || mark.shape === "cells");
    const width = Math.min(open ? 8 : 2, look.width * scale);
    paintLines(pen, lines([path], color, { width, alpha, fill, dash: Boolean(mark.dash) }));
  }
  return canvas;
}
