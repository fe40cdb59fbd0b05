/** Several runs side by side, on one clock of evaluations. */
/** @import { PlotlyLoader } from "./board.js" */
/** @import { Frame, Run } from "../core/run.js" */

import { clamp } from "../core/projection.js";
import { counted, standings } from "../core/standings.js";
import { SPEEDS } from "../core/transport.js";
import { number } from "../core/wording.js";
import { diagramOf } from "../draw/diagrams.js";
import { button, element, part, setText } from "../draw/dom.js";
import { ChartView } from "../views/chart.js";
import { Landscape } from "../views/landscape.js";
import { Board } from "./board.js";

const EVALUATIONS_A_SECOND = 60;

class Lane {
  /** @param {Run} run @param {string} name @param {number} place */
  constructor(run, name, place) {
    this.run = run;
    this.place = place;
    this.name = name;
    this.finish = run.payload.finish;
    this.letter = "ABCD"[place];
    this.view = run.telling ? new ChartView(name) : new Landscape(false);
    // One method's step in the middle of another's would only distract.
    const scene = new Set(run.marks(run.payload.scene));
    this.view.omits = (mark) => (!run.telling || Boolean(mark.pane)) && !scene.has(mark);
    this.label = element("div", { class: "so-lane-name", title: name }, `${this.letter} · ${name}`);
    this.score = part("lane-score");
    this.root = part("lane", this.label, this.score, this.view.root);
    this.frame = run.frame(0);
    this.total = run.frame(run.length).evaluations;
  }

  /** The last finished trial within a number of evaluations. @param {number} clock */
  seek(clock) {
    let index =
      clock >= this.total ? this.run.length - 1 : this.run.frameOfEvaluation(clock + 1) - 1;
    while (index > 0 && !this.run.tape.stops[index]) index--;
    if (index !== this.frame.index) this.frame = this.run.frame(index);
    const { found } = this.finish;
    const ending = clock >= this.total ? this.frame.fill(this.frame.shot.title) : "";
    const words =
      found !== null && found <= clock
        ? `Optimum found after ${counted(found)}`
        : [...this.#measures(Boolean(ending)), ending].filter(Boolean).join(" · ");
    setText(this.score, words);
    this.score.title = ending ? `${words} · stopped at ${counted(this.total)}` : words;
  }

  /** Near an optimum that is not zero, only the error tells the lanes apart. @param {boolean} brief */
  #measures(brief) {
    const { frame, finish } = this;
    const { sign, score } = this.run.payload;
    const value = frame.number(finish.variable);
    if (!Number.isFinite(value)) return ["nothing yet"];
    if (finish.variable !== "f_best") return [`${finish.name} ${number(value)}`];
    const error = finish.optimum ? Math.abs(sign * value - finish.optimum) : 0;
    const best = frame.fill(score.template);
    return error ? [brief ? "" : best, `error ${number(error)}`] : [best];
  }

  /** Its score or its error so far, with a dot where it found the optimum. */
  curve() {
    const { variable, optimum, found } = this.finish;
    const style = { refs: [variable], role: "member", group: this.place };
    const mark = { ...style, shape: "curve", label: this.letter };
    if (!this.frame.shows(mark)) return [];
    const { placed } = diagramOf(mark, this.frame);
    if (optimum === null) return placed;
    const path = placed[0].paths[0].map((v, k) => (k % 2 ? Math.abs(v - optimum) : v));
    const curve = { ...placed[0], paths: [path] };
    if (found === null || found > this.frame.evaluations) return [curve];
    const there = path.findLastIndex((x, k) => k % 2 === 0 && x <= found);
    const dot = { mark: { ...style, shape: "dots" }, paths: [[found, path[there + 1]]], alpha: 1 };
    return [curve, dot];
  }
}

/** The chart that all lanes share. @param {Run[]} runs */
function convergenceOf(runs) {
  const charts = runs.map((run) => run.chartsAt("progress")[0]);
  const { variable, name, optimum, near } = runs[0].payload.finish;
  const plain = { ...charts[0], marks: [], y_range: null };
  if (optimum === null) {
    const title = variable === "f_best" ? "Best value" : name[0].toUpperCase() + name.slice(1);
    return { ...plain, title, log: charts.every((chart) => chart.log) };
  }
  const line = { shape: "level", refs: [near ?? 0], role: "helper", scale: 0.6, dash: true };
  const title = "Error: how far the best value is from the optimum";
  return { ...plain, title, marks: [line], log: near !== null };
}

export class Race extends Board {
  /** @param {Run[]} runs @param {{names: string[]}} lineUp @param {PlotlyLoader} plotly */
  constructor(runs, { names }, plotly) {
    super("race", runs[0].payload, plotly);
    this.lanes = runs.map((run, k) => new Lane(run, names[k], k));
    for (const lane of this.lanes) this.add(lane.view);
    this.chart = this.add(new ChartView("Convergence of all contenders"));
    this.chart.extras.add(() => this.lanes.flatMap((lane) => lane.curve()));
    this.convergence = convergenceOf(runs);
    this.headline = element("strong");
    this.reason = element("span");
    const verdict = part("verdict", this.headline, " ", this.reason);
    verdict.ariaLive = "polite";
    this.first = Math.max(...this.lanes.map((lane) => lane.frame.evaluations));
    this.last = Math.max(...this.lanes.map((lane) => lane.total));
    this.clock = this.first;
    this.speed = 1;
    /** @type {number | null} While playing, the time of the last picture. */
    this.tick = null;

    this.play = button("Play", () => this.#toggle());
    this.play.classList.add("so-play");
    const range = { type: "range", min: this.first, max: this.last };
    this.scrubber = element("input", { ...range, "aria-label": "Position in the run" });
    this.scrubber.addEventListener("input", () => this.#jump(this.scrubber.valueAsNumber));
    const speedText = element("span", {}, "Speed 1×");
    const speeds = { type: "range", max: SPEEDS.length - 1, value: SPEEDS.indexOf(1) };
    const speed = element("input", { ...speeds, "aria-label": "Speed" });
    speed.addEventListener("input", () => {
      this.speed = SPEEDS[speed.valueAsNumber];
      setText(speedText, `Speed ${this.speed}×`);
    });
    this.follow = button("Follow", () => this.#follow(this.follow.ariaPressed !== "true"));
    this.follow.hidden = Boolean(runs[0].telling);
    this.counts = element("div", { class: "so-counts", role: "status", "aria-live": "off" });
    /** @type {Record<string, () => void>} */
    this.keys = {
      " ": () => this.#toggle(),
      ArrowLeft: () => this.#jump(this.clock - 1),
      ArrowRight: () => this.#jump(this.clock + 1),
      Home: () => this.#jump(0),
      End: () => this.#jump(this.last),
    };
    const back = button("Step back", this.keys.ArrowLeft, "−1");
    const moves = part(
      "moves",
      back,
      this.play,
      button("Step forward", this.keys.ArrowRight, "+1"),
    );
    const pace = element("label", { class: "so-speed" }, speedText, speed);
    const lanes = part("lanes", ...this.lanes.map((lane) => lane.root));
    this.root.style.setProperty("--lanes", `${runs.length}`);
    this.root.dataset.frames = `${this.last + 1}`;
    this.root.append(
      part("track", lanes, verdict, this.chart.root),
      part("row", moves, this.scrubber, this.counts, pace, this.follow),
    );
    document.addEventListener("keydown", (event) => this.#onKey(event), this.lifetime);
    this.#follow(false);
    this.#jump(0);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const target = /** @type {Element} */ (event.target);
    const taken = `input, textarea, [role=slider], [role=tab]${event.key === " " ? ", button, summary" : ""}`;
    if (!this.keys[event.key] || event.altKey || event.metaKey || target.closest(taken)) return;
    event.preventDefault();
    this.keys[event.key]();
  }

  /** @param {boolean} follows */
  #follow(follows) {
    this.follow.ariaPressed = `${follows}`;
    for (const { view } of this.lanes) if (view instanceof Landscape) view.follow(follows);
  }

  #toggle() {
    if (this.tick === null && this.clock >= this.last) this.clock = this.first;
    this.tick = this.tick === null ? performance.now() : null;
    this.#show();
  }

  /** @param {number} clock */
  #jump(clock) {
    this.tick = null;
    this.clock = clamp(Math.floor(clock), this.first, this.last);
    this.#show();
  }

  #show() {
    const clock = Math.floor(this.clock);
    const [unit] = this.payload.units;
    const { winners, headline, reason } = standings(this.lanes, clock, unit);
    for (const lane of this.lanes) {
      lane.seek(clock);
      lane.root.classList.toggle("so-winner", winners.includes(lane));
    }
    setText(this.headline, headline);
    setText(this.reason, reason);
    this.scrubber.value = this.root.dataset.frame = `${clock}`;
    setText(this.play, this.tick === null ? "Play" : "Pause");
    setText(this.counts, `${counted(clock)} ${unit}`);
    this.redraw();
  }

  /** @param {number} now */
  draw(now) {
    if (this.tick !== null) {
      const seconds = Math.min(0.1, (now - this.tick) / 1000);
      this.clock = Math.min(this.last, this.clock + seconds * EVALUATIONS_A_SECOND * this.speed);
      this.tick = this.clock < this.last ? now : null;
      this.#show();
    }
    /** @type {Frame} */
    const furthest = this.lanes
      .map((lane) => lane.frame)
      .reduce((a, b) => (b.evaluations > a.evaluations ? b : a));
    this.chart.draw(this.convergence, furthest, this.theme);
    const hopping = this.lanes.map(({ view, frame, label, place }) => {
      label.style.color = this.theme.color("member", place);
      if (view instanceof Landscape) return this.drawLandscape(view, frame, now);
      if (frame.run.telling) view.draw(frame.run.telling, frame, this.theme);
      return false;
    });
    return this.tick !== null || hopping.includes(true);
  }
}
