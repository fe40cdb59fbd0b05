/** A small chart beside the landscape. Its axes grow with the run, so they give nothing away. */
/** @import { Chart, Mark, Rect, Shape } from "../core/types.js" */
/** @import { Frame } from "../core/run.js" */
/** @import { Placed } from "../core/geometry.js" */
/** @import { Theme } from "../draw/theme.js" */

import { boundsOf, clamp, Projection } from "../core/projection.js";
import { number } from "../core/wording.js";
import { linearAxis, logAxis, roundUp } from "../draw/axes.js";
import { across, diagramOf } from "../draw/diagrams.js";
import { part, setText } from "../draw/dom.js";
import { Labeller } from "../draw/labels.js";
import { Legend } from "../draw/legend.js";
import { dress } from "../draw/shapes.js";
import { Surface } from "../draw/surface.js";

/** @typedef {Omit<Chart, "marks"> & {marks: Mark[]}} FullChart */

export class ChartView {
  /** @param {string} name */
  constructor(name) {
    this.title = part("chart-title");
    this.legend = new Legend();
    this.surface = new Surface(name);
    this.labeller = new Labeller();
    this.findings = Object.assign(part("chart-findings"), { hidden: true, tabIndex: 0 });
    const head = part("chart-head", this.title, this.legend.root);
    this.root = part("chart", this.findings, head, this.surface.root);
    /** Further marks, such as an earlier run's curve. @type {Set<(frame: Frame) => Placed[]>} */
    this.extras = new Set();
    /** @type {(mark: Mark) => boolean} Which of the chart's own marks to leave out. */
    this.omits = () => false;
  }

  /** @param {FullChart} chart @param {Frame} frame @param {Theme} theme */
  draw(chart, frame, theme, worded = true) {
    const sent = frame.run.chartsAt("stage")[0]?.marks === chart.marks ? frame.marks(true) : [];
    const marks = [...chart.marks, ...sent].filter((m) => frame.shows(m) && !this.omits(m));
    setText(this.title, frame.fill(chart.title));
    this.#showFindings(chart);
    const listed = this.legend.listed;
    this.legend.show(marks, theme);
    if (listed !== this.legend.listed) this.surface.measure();

    const spanning = marks.filter(({ shape }) => shape === "level" || shape === "rule");
    const diagrams = marks.filter((m) => !spanning.includes(m)).map((m) => diagramOf(m, frame));
    const captions = diagrams.flatMap((diagram) => diagram.captions ?? []);
    let placed = [
      ...[...this.extras].flatMap((extra) => extra(frame)),
      ...diagrams.flatMap((d) => d.placed),
    ];
    const height = chart.log ? logScale(placed) : (/** @type {number} */ y) => y;
    if (chart.log) {
      const scaled = (/** @type {number[]} */ xy) => xy.map((v, k) => (k % 2 ? height(v) : v));
      placed = placed.map((each) => ({ ...each, paths: each.paths.map(scaled) }));
    }
    const places = spanning.map(({ shape, refs }) =>
      shape === "level" ? height(frame.number(refs[0])) : frame.number(refs[0]),
    );
    const levels = places.filter((_, k) => spanning[k].shape === "level");
    const tops = captions.map(([, y]) => 1.05 * y);
    const view = viewOf(chart, placed, chart.axes ? [...levels, ...tops] : [], frame, height);
    placed.unshift(...spanning.map((mark, k) => across(mark, places[k], view)));

    const { projection, axes } = layOut(chart, view, this.surface.size, theme, marks);
    const { shapes, labels } = dress(placed, { frame, projection, theme });
    this.labeller.arrange(labels, shapes, projection, theme);
    const style = { size: theme.tickSize, color: theme.ink, alpha: 1 };
    /** @type {Shape[]} */
    const texts = captions.map(([x, y, text]) => {
      const half = 0.28 * theme.tickSize * text.length;
      const inView = clamp(projection.toX(x), half, this.surface.size.width - half);
      return { type: "text", x: inView, y: projection.toY(height(y)), text, ...style };
    });
    if (worded) shapes.push(...texts, ...this.labeller.write(labels, theme));
    /** @param {number} x @param {number} y */
    const describe = (x, y) => `${number(x)}: ${number(chart.log ? 10 ** y : y)}`;
    this.surface.show({ projection, shapes, axes, describe }, theme);
  }

  /** A result in words, such as a fit's parameters. @param {FullChart} chart */
  #showFindings({ findings = [], warnings = [] }) {
    if (this.findings.textContent === [...findings, ...warnings].join("")) return;
    this.findings.replaceChildren(
      ...findings.map((text, k) => part(k ? "chart-finding" : "chart-findings-title", text)),
      ...warnings.map((text) => part("chart-warning", text)),
    );
    this.findings.hidden = !this.findings.firstChild;
    this.surface.measure();
  }
}

/** Zero has no logarithm, so it is drawn a decade below the rest. @param {Placed[]} placed */
function logScale(placed) {
  let least = Number.POSITIVE_INFINITY;
  for (const xy of placed.flatMap(({ paths }) => paths)) {
    for (let k = 1; k < xy.length; k += 2) {
      if (xy[k] > 0 && xy[k] < least) least = xy[k];
    }
  }
  const floor = Number.isFinite(least) ? least / 10 : 1e-3;
  return (/** @type {number} */ y) => Math.log10(y > 0 ? y : floor);
}

/**
 * @param {FullChart} chart @param {Placed[]} placed @param {number[]} heights also to be in view
 * @param {Frame} frame @param {(y: number) => number} height
 * @returns {Rect}
 */
function viewOf(chart, placed, heights, frame, height) {
  // On a logarithmic axis there is room for even the outliers.
  const paths = placed.flatMap(({ mark, paths }) => (mark.loose && !chart.log ? [] : paths));
  const drawn = boundsOf(paths) ?? { x0: 0, x1: 1, y0: 0, y1: 1 };
  let { x0, x1, y0, y1 } =
    boundsOf([[drawn.x0, drawn.y0, drawn.x1, drawn.y1], ...heights.map((y) => [drawn.x0, y])]) ??
    drawn;
  if (chart.x === frame.run.payload.units[0] && chart.axes) {
    const unit = roundUp(Math.max(x1, frame.evaluations, 25)) / 10;
    [x0, x1] = [0, unit * Math.ceil(Math.max(x1, frame.evaluations, 25) / unit / 2 + 0.01) * 2];
  }
  if (chart.log) [y0, y1] = [Math.floor(y0 - 0.01), Math.ceil(y1 + 0.01)];
  else if (chart.axes) {
    const step = roundUp((y1 - y0 || Math.abs(y1) || 1) / 5);
    [y0, y1] = [step * Math.floor(y0 / step), step * Math.ceil(y1 / step + 1e-3)];
  }
  if (chart.x_range) [x0, x1] = chart.x_range;
  if (chart.y_range) [y0, y1] = chart.y_range.map(height);
  const [dx, dy] = [0.025 * (x1 - x0 || Math.abs(x1) || 1), 0.03 * (y1 - y0 || Math.abs(y1) || 1)];
  return { x0: x0 - dx, x1: x1 + dx, y0: y0 - dy, y1: y1 + dy };
}

/**
 * @param {FullChart} chart @param {Rect} view @param {{width: number, height: number}} size
 * @param {Theme} theme @param {Mark[]} marks
 */
function layOut(chart, view, size, { zoom, tickSize }, marks) {
  if (!chart.axes) {
    const round = marks.some(({ shape }) => shape === "wheel");
    const sides = chart.to_scale ? (view.x1 - view.x0) / (view.y1 - view.y0) : 1;
    const stretch = round || chart.to_scale ? size.width / size.height / sides : 1;
    const [dx, dy] = [stretch, 1 / stretch].map((ratio) => Math.max(0, (ratio - 1) / 2));
    const [wide, tall] = [dx * (view.x1 - view.x0), dy * (view.y1 - view.y0)];
    const padded = {
      x0: view.x0 - wide,
      x1: view.x1 + wide,
      y0: view.y0 - tall,
      y1: view.y1 + tall,
    };
    return { projection: new Projection(padded, size, [0, 0, 0, 0]), axes: undefined };
  }
  const bottom = (chart.x ? 36 : 22) * zoom;
  const y = chart.log
    ? logAxis(view.y0, view.y1, (size.height - bottom) / zoom, chart.y)
    : linearAxis(view.y0, view.y1, size.height - bottom, 24 * zoom, { title: chart.y });
  const letters = Math.max(4, ...y.text.map((text) => text.length));
  const left = Math.round(0.53 * tickSize * letters + 6 + (chart.y ? 1.4 * tickSize : 0));
  const projection = new Projection(view, size, [
    6,
    Math.round(10 * zoom),
    Math.round(bottom),
    left,
  ]);
  const options = { title: chart.x, perLetter: 6.5 * zoom };
  const x = linearAxis(view.x0, view.x1, projection.width, 34 * zoom, options);
  return { projection, axes: { x, y, grid: true } };
}
