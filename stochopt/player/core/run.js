/** A recorded run and its frames: the twin of `recording.py` and `frame.py`. */
/** @import { Backdrop, Mark, Payload, Place, Ref, Tensor } from "./types.js" */
import { boundsOf } from "./projection.js";
import { countBelow, sizeOf, Tape } from "./tape.js";
import { fill } from "./wording.js";

const REFERENCE = /^(\w+)(?:\[(\w+)\]|~(\d+))?$/;

/** @param {number} value @returns {Tensor} */
export const scalar = (value) => ({ data: Float64Array.of(value), shape: [] });

/**
 * The first two coordinates of each point, flat. At d = 1 the second is zero.
 * @param {Tensor} tensor
 */
export function inPlane({ data, shape }) {
  const dim = shape.at(-1) ?? 1;
  const xy = [];
  for (let at = 0; at < data.length; at += dim) xy.push(data[at], dim > 1 ? data[at + 1] : 0);
  return xy;
}

export class Run {
  /** @param {Payload} payload */
  static async open(payload) {
    return new Run(payload, await Tape.open(payload));
  }

  /** @param {Payload} payload @param {Tape} tape */
  constructor(payload, tape) {
    this.payload = payload;
    this.tape = tape;
    this.length = payload.frames;
    const plane = payload.views.find((view) => view.type === "plane");
    this.hasPlane = Boolean(plane);
    this.box = plane?.box ?? [0, 0, 1, 1];
    /** Where the pointer is on the plane. @type {Tensor} */
    this.pointer = { data: Float64Array.of(Number.NaN, Number.NaN), shape: [2] };
    this.followsPointer = payload.marks.some(({ refs }) => refs.includes("pointer_at"));
    this.axes = plane?.axes ?? [];
    this.unlike = plane?.unlike ?? false;
    this.trueShade = plane?.shade ?? "f";
    /** The one on show: the first of `backdrops`, unless a layer of the method's has been put up. */
    this.backdrop = plane?.backdrop ?? null;
    const { forbidden, equalities } = this.backdrop ?? {};
    const models = payload.layers.map((model) => ({
      tree: model.tree,
      forbidden,
      equalities,
      model,
    }));
    /** @type {Backdrop[]} */
    this.backdrops = this.backdrop ? [this.backdrop, ...models] : [];
    this.charts = payload.charts.map((chart) => ({ ...chart, marks: this.marks(chart.marks) }));
  }

  /** Whether there is a landscape to draw. A slow function has a box with axes, but no values. */
  get shaded() {
    return Boolean(this.backdrop && !this.backdrop.withheld);
  }

  /** The name of the values that the backdrop shows. */
  get shade() {
    return this.backdrop?.model?.shade ?? this.trueShade;
  }

  /** Makes the smaller of those values the better. */
  get shadeSign() {
    return this.backdrop?.model?.sign ?? this.payload.sign;
  }

  /** @param {Place} place */
  chartsAt(place) {
    return this.payload.views.flatMap((view) =>
      view.type === "chart" && view.place === place ? [this.charts[view.chart]] : [],
    );
  }

  /** The chart that stands for the run where there is room for one view, if not the plane. */
  get telling() {
    return this.chartsAt("stage").find((chart) => chart.telling || !this.hasPlane);
  }

  /** @param {number} index */
  frame(index) {
    return new Frame(this, Math.max(0, Math.min(this.length - 1, index)));
  }

  /** The first frame by which this many evaluations were made, or the last. @param {number} count */
  frameOfEvaluation(count) {
    const write = count ? this.tape.writesTo("f_trial")[count - 1] : 0;
    return write === undefined ? this.length - 1 : countBelow(this.tape.frameEnds, write + 1);
  }

  /** @param {number[]} ids */
  marks(ids) {
    return ids.map((id) => this.payload.marks[id]);
  }
}

export class Frame {
  /** @param {Run} run @param {number} index */
  constructor(run, index) {
    this.run = run;
    this.index = index;
    this.shot = run.payload.shots[run.tape.shots[index]];
    this.evaluations = run.tape.count("f_trial", index);
    /** @type {Map<Ref, Tensor | null>} */
    this.known = new Map([["nfe", scalar(this.evaluations)]]).set("pointer_at", run.pointer);
  }

  /** What a reference means on this frame; null if it is not set yet. @param {Ref} ref */
  get(ref) {
    if (!this.known.has(ref)) this.known.set(ref, this.#lookUp(ref));
    return this.known.get(ref) ?? null;
  }

  /** @param {Ref} ref */
  number(ref) {
    return this.get(ref)?.data[0] ?? Number.NaN;
  }

  /** @param {Ref} ref @returns {Tensor | null} */
  #lookUp(ref) {
    if (typeof ref === "number") return scalar(ref);
    const [, name, picker, count] = REFERENCE.exec(ref) ?? [];
    const { tape } = this.run;
    if (picker) {
      const [whole, rows] = [this.get(name), this.get(/^\d+$/.test(picker) ? +picker : picker)];
      return whole && rows && pick(whole, rows);
    }
    const history = tape.history(name, tape.count(name, this.index), +(count ?? 1));
    if (!history.length) return null;
    return count ? stack(history) : history[0];
  }

  /** @param {string} template */
  fill(template) {
    const { sign, strings } = this.run.payload;
    const box = template.includes("{") ? this.followed() : null;
    const spread = box ? Math.max(box.x1 - box.x0, box.y1 - box.y0) : Number.POSITIVE_INFINITY;
    return fill(template, (ref) => this.get(ref), { sign, strings, spread });
  }

  /** The rectangle around what Follow keeps in view. */
  followed() {
    const tensors = this.run.payload.follow.map((ref) => this.get(ref));
    return boundsOf(tensors.map((tensor) => (tensor ? inPlane(tensor) : [])));
  }

  /** The marks on the landscape, or with `pane` those on the chart beside it, from the bottom up. */
  marks(pane = false) {
    const ids = [...this.run.payload.scene, ...this.shot.marks];
    return this.run.marks(ids).filter((mark) => Boolean(mark.pane) === pane && this.shows(mark));
  }

  /** @param {Mark} mark */
  shows({ when, refs }) {
    if (when && Boolean(this.number(when.replace("!", ""))) === when.startsWith("!")) return false;
    return refs.every((ref) => this.get(ref));
  }
}

/** @param {Tensor} whole @param {Tensor} rows @returns {Tensor} */
function pick(whole, rows) {
  const inner = whole.shape.slice(1);
  const width = sizeOf(inner);
  const data = new Float64Array(rows.data.length * width);
  rows.data.forEach((row, k) => {
    data.set(whole.data.subarray(row * width, (row + 1) * width), k * width);
  });
  return { data, shape: [...rows.shape, ...inner], text: whole.text };
}

/** The values that have the newest one's size, as one array. @param {Tensor[]} history */
function stack(history) {
  const { shape, data: newest } = history[history.length - 1];
  const alike = history.filter((value) => value.data.length === newest.length);
  const data = new Float64Array(alike.length * newest.length);
  alike.forEach((value, k) => {
    data.set(value.data, k * newest.length);
  });
  return { data, shape: [alike.length, ...shape] };
}
