/** Dresses placed marks as shapes in pixels. */
/** @import { Lines, Mark, Ref, Shape } from "../core/types.js" */
/** @import { Placed } from "../core/geometry.js" */
/** @import { Label } from "./labels.js" */
/** @import { Projection } from "../core/projection.js" */
/** @import { Frame } from "../core/run.js" */
/** @import { Theme } from "./theme.js" */
import { OVALS } from "../core/geometry.js";
import { clamp } from "../core/projection.js";
import { number } from "../core/wording.js";

/** @typedef {{frame: Frame, projection: Projection, theme: Theme}} Stage */

const DARK_ENOUGH_FOR_TEXT = new Set([
  "first",
  "second",
  "third",
  "accepted",
  "rejected",
  "member",
]);

/** @param {number[][]} paths @param {string} color @param {Partial<Lines>} style @returns {Lines} */
export const lines = (paths, color, style = {}) => ({
  type: "lines",
  paths,
  color,
  width: 1,
  dash: false,
  fill: 0,
  alpha: 1,
  ...style,
});

/** @param {Placed[]} placed @param {Stage} stage */
export function dress(placed, stage) {
  /** @type {Shape[]} */
  const shapes = [];
  /** @type {Label[]} */
  const labels = [];
  const inPixels = placed.map(({ paths }) => paths.map((path) => stage.projection.toPixels(path)));
  for (const [k, { mark, alpha }] of placed.entries()) {
    const toTip = (/** @type {number[]} */ ends) => stopAtSymbol(ends, placed, inPixels, stage);
    const pixels = mark.shape === "arrow" ? inPixels[k].map(toTip) : inPixels[k];
    if (mark.shape !== "text") shapes.push(...shapesOf(mark, pixels, alpha, stage));
    labels.push(...labelsOf(mark, pixels, alpha, stage));
  }
  // Points sit on top of lines, whichever was declared first.
  shapes.sort((a, b) => Number(a.type === "dots") - Number(b.type === "dots"));
  return { shapes, labels };
}

/**
 * Shortens an arrow that ends on a symbol, which would hide its head.
 * @param {number[]} ends @param {Placed[]} placed @param {number[][][]} inPixels @param {Stage} stage
 */
function stopAtSymbol(ends, placed, inPixels, { theme }) {
  const [x0, y0, x1, y1] = ends;
  const atTip = (/** @type {number[]} */ [x, y]) => Math.abs(x - x1) + Math.abs(y - y1) < 1;
  const sizes = placed.map(({ mark }, k) =>
    mark.shape === "dots" && inPixels[k].length < 200 && inPixels[k].some(atTip)
      ? theme.looks[mark.role].size * (mark.scale ?? 1)
      : 0,
  );
  const back = Math.min(0.3, (theme.zoom * Math.max(...sizes)) / 2 / Math.hypot(x1 - x0, y1 - y0));
  return back ? [x0, y0, x1 - back * (x1 - x0), y1 - back * (y1 - y0)] : ends;
}

/** An optional number per row, where a single one serves all. */
/** @param {Frame} frame @param {Ref | undefined} ref @returns {(row: number) => number} */
export function perRow(frame, ref) {
  const data = ref === undefined ? undefined : frame.get(ref)?.data;
  return (row) => (data ? data[row % data.length] : Number.NaN);
}

/** @param {Mark} mark @param {number[][]} paths @param {number} fade @param {Stage} stage */
function shapesOf(mark, paths, fade, { frame, projection, theme }) {
  const [groupOf, weightOf] = [perRow(frame, mark.group), perRow(frame, mark.weight)];
  /** @type {Map<string, {color: string, weight: number, paths: number[][]}>} */
  const batches = new Map();
  paths.forEach((path, row) => {
    if (!path.length || (mark.shape === "dots" && !projection.holds(path[0], path[1], 12))) return;
    const weight = Math.round(8 * clamp(weightOf(row), 0, 1)) / 8;
    const color = theme.color(mark.role, groupOf(row));
    const batch = batches.get(color + weight) ?? { color, weight, paths: [] };
    batch.paths.push(path);
    batches.set(color + weight, batch);
  });

  const look = theme.looks[mark.role];
  return [...batches.values()].flatMap(
    /** @returns {Shape[]} */ ({ color, weight, paths }) => {
      const weighted = !Number.isNaN(weight);
      const scale = (mark.scale ?? 1) * theme.zoom * (weighted ? 0.15 + 1.85 * weight : 1);
      const alpha = fade * (mark.opacity ?? 1) * (weighted ? Math.min(1, 0.3 + 2 * weight) : 1);
      if (mark.shape === "dots") {
        const [symbol, size, edge] = [look.symbol, look.size * scale, theme.edge(mark.role)];
        const name = mark.legend ?? frame.fill(mark.label ?? "");
        return [{ type: "dots", xy: paths.flat(), symbol, size, color, edge, alpha, name }];
      }
      const width = look.width * scale;
      // Dashing a line that runs far beyond the view would freeze the page.
      const near = paths.every((path) => path.every((pixel) => Math.abs(pixel) < 2e4));
      const style = { width, alpha, dash: near && Boolean(mark.dash), fill: mark.fill ?? 0 };
      if (mark.shape !== "arrow") return [lines(paths, color, style)];
      const arrows = paths.map((path) => arrow(path, 6 * theme.zoom + 2.6 * width));
      const part = (/** @type {number} */ k) => arrows.map((each) => each[k]);
      return [lines(part(0), color, style), lines(part(1), color, { width: 0, fill: 1, alpha })];
    },
  );
}

/** A shaft that stops short of the tip, and a head. @param {number[]} ends @param {number} size */
function arrow([x0, y0, x1, y1], size) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const head = Math.min(size, 0.6 * length) / length;
  const [dx, dy] = [(x1 - x0) * head, (y1 - y0) * head];
  const [x, y] = [x1 - dx, y1 - dy];
  return [
    [x0, y0, x1 - 0.8 * dx, y1 - 0.8 * dy],
    [x1, y1, x - 0.42 * dy, y + 0.42 * dx, x + 0.42 * dy, y - 0.42 * dx, x1, y1],
  ];
}

/** The text for each row of a mark's `labels`. @param {Mark} mark @param {Frame} frame */
export function rowTexts(mark, frame) {
  const texts = mark.labels ? frame.get(mark.labels) : null;
  const { strings } = frame.run.payload;
  return [...(texts?.data ?? [])].map((item) => (texts?.text ? strings[item] : number(item)));
}

/**
 * @param {Mark} mark @param {number[][]} paths @param {number} alpha @param {Stage} stage
 * @returns {Label[]}
 */
function labelsOf(mark, paths, alpha, { frame, projection, theme }) {
  if (!mark.label && !mark.labels) return [];
  const texts = rowTexts(mark, frame);
  if (mark.label) texts[paths.findIndex((path) => path.length)] = frame.fill(mark.label);
  const groupOf = perRow(frame, mark.group);
  const dot = mark.shape === "dots";
  const radius = dot ? 0.6 * theme.looks[mark.role].size * (mark.scale ?? 1) * theme.zoom : 3;
  return texts.flatMap((text, row) => {
    const [x, y] = anchor(mark.shape, paths[row] ?? []);
    if (!text || !projection.holds(x, y, 4)) return [];
    // The small text beside a dot needs more contrast with the landscape than a role's colour has.
    const legible = DARK_ENOUGH_FOR_TEXT.has(mark.role) && !(dot && mark.labels);
    const coloured = groupOf(row) >= 0 || legible;
    const color = coloured ? theme.color(mark.role, groupOf(row)) : theme.ink;
    const free = (mark.label && projection.height > 300 ? 17 : 13) * theme.zoom;
    const size = mark.pinned ? Math.min(projection.width / 40, projection.height / 34) : free;
    const key = `${mark.refs} ${mark.label} ${row}`;
    return [{ key, text, x, y, radius, color, size, alpha, pinned: mark.pinned }];
  });
}

/** The point of a shape that its label belongs to. @param {string} shape @param {number[]} path */
function anchor(shape, path) {
  if (OVALS.has(shape)) return path.slice(16, 18);
  if (shape === "arrow" || shape === "line")
    return [(path[0] + path[2]) / 2, (path[1] + path[3]) / 2];
  return shape === "rectangle" ? path.slice(4, 6) : path.slice(-2);
}
