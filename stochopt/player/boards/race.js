/** Several runs side by side, on one clock of evaluations. */
/** @import { PlotlyLoader } from "./board.js" */
/** @import { Frame, Run } from "../core/run.js" */

import { clamp } from "../core/projection.js";
import { SPEEDS } from "../core/transport.js";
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
    this.entry = run.payload.score.variable;
    this.letter = "ABCD"[place];
    this.view = run.telling ? new ChartView(name) : new Landscape(false);
    // One method's step in the middle of another's would only distract.
    const scene = new Set(run.marks(run.payload.scene));
    this.view.omits = (mark) => (!run.telling || Boolean(mark.pane)) && !scene.has(mark);
    this.name = element("div", { class: "so-lane-name", title: name }, `${this.letter} · ${name}`);
    this.score = part("lane-score");
    this.root = part("lane", this.name, this.score, this.view.root);
    this.frame = run.frame(0);
    this.total = run.frame(run.length).evaluations;
  }

  /** The last finished trial within a number of evaluations. @param {number} clock */
  seek(clock) {
    let index =
      clock >= this.total ? this.run.length - 1 : this.run.frameOfEvaluation(clock + 1) - 1;
    while (index > 0 && !this.run.tape.stops[index]) index--;
    if (index !== this.frame.index) this.frame = this.run.frame(index);
    const { frame } = this;
    const state = clock >= this.total ? frame.fill(frame.shot.title) : "";
    this.score.title = state && `${state}; stopped at ${this.total.toLocaleString("en")}`;
    const known = Number.isFinite(frame.number(this.entry));
    const best = known && frame.fill(this.run.payload.score.template);
    setText(this.score, [best || "nothing yet", state].filter(Boolean).join(" · "));
  }

  curve() {
    const mark = {
      shape: "curve",
      refs: [this.entry],
      role: "member",
      group: this.place,
      label: this.letter,
    };
    return this.frame.shows(mark) ? diagramOf(mark, this.frame).placed : [];
  }
}

export class Race extends Board {
  /** @param {Run[]} runs @param {{names: string[]}} lineUp @param {PlotlyLoader} plotly */
  constructor(runs, { names }, plotly) {
    super("race", runs[0].payload, plotly);
    this.lanes = runs.map((run, k) => new Lane(run, names[k], k));
    for (const lane of this.lanes) this.add(lane.view);
    this.chart = this.add(new ChartView("Convergence of all contenders"));
    this.chart.extras.add(() => this.lanes.flatMap((lane) => lane.curve()));
    const charts = runs.map((run) => run.chartsAt("progress")[0]);
    const log = charts.every((chart) => chart.log);
    const title = runs[0].payload.score.name.replace(/./, (first) => first.toUpperCase());
    this.convergence = { ...charts[0], title, marks: [], log };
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
      part("track", lanes, this.chart.root),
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
    for (const lane of this.lanes) lane.seek(clock);
    this.scrubber.value = this.root.dataset.frame = `${clock}`;
    setText(this.play, this.tick === null ? "Play" : "Pause");
    setText(this.counts, `${clock.toLocaleString("en")} ${this.payload.units[0]}`);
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
    const hopping = this.lanes.map(({ view, frame, name, place }) => {
      name.style.color = this.theme.color("member", place);
      if (view instanceof Landscape) return this.drawLandscape(view, frame, now);
      if (frame.run.telling) view.draw(frame.run.telling, frame, this.theme);
      return false;
    });
    return this.tick !== null || hopping.includes(true);
  }
}
