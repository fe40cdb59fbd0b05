/** Plays a recorded run. It knows marks, sentences and charts, and no algorithm. */
/** @import { FullChart } from "../views/chart.js" */
/** @import { Frame, Run } from "../core/run.js" */

import { Transport } from "../core/transport.js";
import { element, part } from "../draw/dom.js";
import { LegendFit } from "../draw/fit.js";
import { Rest } from "../draw/rest.js";
import { Theme } from "../draw/theme.js";
import { ChartView } from "../views/chart.js";
import { Landscape } from "../views/landscape.js";
import { Pointing } from "../views/pointing.js";
import { Controls } from "./controls.js";
import { Narration } from "./narration.js";

/**
 * @typedef {object} Settings
 * @property {() => Promise<any>} [plotly] gives Plotly; without it the canvas stays
 * @property {EventTarget} [keys] where the keys are heard; by default, within the player
 * @property {boolean} [bare] the landscape alone, with no words, charts or controls
 * @property {() => string} [link] gives the address of this lesson
 * @property {() => {chapter: string, settings: string[][]}} [lesson] gives what a stop would set
 * @property {(link: string) => Promise<string | null>} [qr] gives the image of a link's QR code
 * @property {import("../tools/sliders.js").SliderHost} [sliders] takes a change of a setting
 * @property {boolean} [alone] it has the page to itself, as in an exported file
 * @property {number} [frame] where to start
 * @property {number} [pace] the one to start with
 */

/** Frames that follow each other faster than this are being scrubbed through. */
const SCRUB_MS = 150;
const KEEPS_FOCUS = "select, input[type=text], dialog, [data-keeps-focus]";

/** Fires "load" for each run, "draw" for each picture, and "present" as that begins or ends. */
export class Player extends EventTarget {
  /** @param {Run} run @param {Settings} settings */
  constructor(run, settings) {
    super();
    this.settings = settings;
    this.run = run;
    this.transport = new Transport(run);
    this.transport.pace = settings.pace ?? this.transport.pace;
    this.landscape = new Landscape(Boolean(settings.bare));
    this.legendFit = new LegendFit(this.landscape.legend);
    this.narration = new Narration();
    this.controls = new Controls(this.transport, this.landscape);
    this.charts = [new ChartView("Convergence"), new ChartView("The method's chart")];
    /** @type {ChartView[]} The charts that the run has put on the stage. */
    this.panes = [];
    /** @type {FullChart[]} What they draw. */
    this.staged = [];
    this.views = part("views", this.landscape.root);
    /** @type {(FullChart | null)[]} What each of `charts` is drawing. */
    this.chartsShown = [];
    const charts = part("charts", ...this.charts.map((chart) => chart.root));
    this.charts[0].root.classList.add("so-convergence");
    this.side = part("side", this.narration.words, this.narration.code, charts);
    const parts = settings.bare
      ? [this.views]
      : [part("stage", this.views, this.side), this.controls.root];
    const name = settings.bare ? "so-glimpse" : "so-player";
    this.root = element("section", { class: name, tabindex: -1, "aria-label": run.payload.name });
    Object.assign(this.root, { player: this }).append(...parts);
    this.runs = 0;
    this.theme = new Theme(this.root, run.payload);
    /** @type {Frame | null} The frame that the words and charts show. */
    this.told = null;
    this.request = 0;
    const surfaces = () =>
      [this.landscape, ...this.panes, ...this.charts].map(({ surface }) => surface);
    this.rest = new Rest(this.root, surfaces, settings.plotly);
    this.scrub = { frame: this.transport.frame, since: -SCRUB_MS, quick: false };
    this.lifetime = new AbortController();
    this.sizeWatcher = new ResizeObserver(() => this.refresh());
    this.sizeWatcher.observe(this.landscape.surface.root);
    this.sizeWatcher.observe(this.views);
    // The words and a tour's card change the charts' size, but not the picture's.
    this.sideWatcher = new ResizeObserver(() => this.#fitSide());
    for (const each of [...this.charts.map(({ surface }) => surface.root), this.narration.code])
      this.sideWatcher.observe(each);
    this.#listen();
  }

  /** Whether its parts stand in one column, as on a phone. */
  get narrow() {
    return getComputedStyle(this.side).display === "contents";
  }

  #listen() {
    const { signal } = this.lifetime;
    for (const source of [this.transport, this.landscape]) {
      source.addEventListener("change", () => this.redraw());
    }
    document.fonts.addEventListener("loadingdone", () => this.refresh(), { signal });
    if (this.settings.bare) return;
    new Pointing(this, () => {
      this.told = null;
      if (this.request) return;
      this.rest.interrupt();
      this.#drawCharts(this.transport.frame);
      this.rest.begin();
    });
    const onKey = (/** @type {Event} */ event) => {
      if (this.root.isConnected) this.controls.onKey(/** @type {KeyboardEvent} */ (event));
    };
    (this.settings.keys ?? this.root).addEventListener("keydown", onKey, { signal });
    // After a click, Space should play, and not press the same button again.
    this.root.addEventListener("click", ({ target, detail }) => {
      const keeps = /** @type {Element} */ (target).closest(KEEPS_FOCUS);
      const covered = this.root.querySelector(":popover-open");
      if (detail && !keeps && !covered) this.root.focus({ preventScroll: true });
    });
  }

  /** Shows another run, and keeps the pace, the speed and Follow. */
  /** @param {Run} run @param {number} frame */
  load(run, frame) {
    if (`${run.box}` !== `${this.run.box}` && this.landscape.chosen) {
      this.landscape.follow(true);
    }
    this.run = this.transport.run = run;
    const alone = this.settings.bare && run.telling;
    this.landscape.root.hidden = !run.hasPlane || Boolean(alone);
    this.landscape.surface.root.classList.toggle("so-traced", run.followsPointer);
    this.staged = alone ? [alone] : this.settings.bare ? [] : run.chartsAt("stage");
    this.panes = this.staged.map(({ title }, k) => this.panes[k] ?? new ChartView(title));
    while (this.views.children[1]) this.views.children[1].remove();
    this.views.append(...this.panes.map(({ root }) => root));
    this.root.classList.toggle(
      "so-wide",
      run.charts.some(({ wide }) => wide),
    );
    this.root.classList.toggle("so-pair", !this.landscape.root.hidden && this.panes.length > 0);
    this.root.dataset.frames = `${run.length}`;
    this.root.dataset.run = `${++this.runs}`;
    this.narration.load(run);
    this.controls.load();
    this.transport.seek(frame);
    this.dispatchEvent(new Event("load"));
    this.refresh();
  }

  /** Shows another run as a new visit would: at rest, and with Follow on. */
  /** @param {Run} run @param {number} frame @param {number | null} [pace] */
  begin(run, frame, pace) {
    this.transport.set({ playing: false, pace: pace ?? this.transport.pace });
    this.landscape.follow(true);
    this.load(run, frame);
  }

  /** Shows another run from the same place: as many evaluations in, and as far into the trial. */
  /** @param {Run} run */
  replace(run) {
    const { frame, atEnd } = this.transport;
    const within = frame.index - this.run.frameOfEvaluation(frame.evaluations);
    const same = run.frameOfEvaluation(frame.evaluations) + within;
    const last = Math.max(run.frameOfEvaluation(frame.evaluations + 1) - 1, 0);
    const beyond = frame.evaluations >= run.frame(run.length).evaluations;
    this.load(run, frame.index && (atEnd || beyond ? run.length : Math.min(same, last)));
  }

  /** Plays generation by generation for ever, unless the user has asked for less motion. */
  loop() {
    this.transport.loops = true;
    this.transport.set({ pace: 2, playing: !this.transport.calm.matches });
  }

  /** After a change of size or theme. */
  refresh() {
    this.theme = new Theme(this.root, this.run.payload);
    this.root.dataset.theme = this.theme.mode;
    this.landscape.reset();
    this.legendFit.reset();
    for (const chart of [...this.panes, ...this.charts]) chart.surface.measure();
    this.told = null;
    this.redraw();
  }

  #fitSide() {
    this.narration.centre();
    for (const chart of this.charts) chart.surface.measure();
    this.told = null;
    this.redraw();
  }

  /** After a tool has changed what is drawn on the same frame. */
  restage() {
    this.landscape.aimedAt = this.told = null;
    this.redraw();
  }

  redraw() {
    const { frame, playing, beat } = this.transport;
    this.root.dataset.frame = `${frame.index}`;
    this.narration.show(frame, playing, beat?.read === false);
    this.controls.show();
    this.rest.interrupt();
    this.request ||= requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const { transport, theme } = this;
    const now = performance.now();
    const moment = transport.advance(now);
    this.request = 0;
    const flat = !this.landscape.root.hidden;
    if (flat && !this.landscape.surface.size.width) return;
    const { playing, size, rate, calm, beat } = transport;
    const slow = beat ? beat.read : size === 0 && rate <= 4;
    const close = !this.settings.bare && (playing ? slow : size < 2);
    const recent = now - this.scrub.since < SCRUB_MS;
    if (this.scrub.frame !== moment.frame) {
      this.scrub = { frame: moment.frame, since: now, quick: recent };
    }
    const hurried = playing ? rate > 4 : recent && this.scrub.quick;
    const pace = { now, theme, close, hurried, glide: !calm.matches };
    const hopping = flat && this.landscape.draw(moment, pace);
    this.legendFit.update();
    if (this.told !== moment.frame) this.#drawCharts(moment.frame);
    this.dispatchEvent(new CustomEvent("draw", { detail: moment }));
    if (playing || hopping || hurried || moment.t < 1) {
      this.request ||= requestAnimationFrame(() => this.#draw());
    } else if (!this.request) this.rest.begin();
  }

  /** @param {Frame} frame */
  #drawCharts(frame) {
    this.told = frame;
    const { run } = this;
    for (const [k, chart] of this.staged.entries()) this.panes[k].draw(chart, frame, this.theme);
    if (this.settings.bare) return;
    const { panel } = frame.shot;
    const own = run.charts[panel ?? -1] ?? run.chartsAt("method")[0] ?? null;
    const arrives = !frame.index || run.frame(frame.index - 1).shot.panel !== panel;
    const shown = [run.chartsAt("progress")[0], (arrives && run.charts[own?.beside ?? -1]) || own];
    if (this.charts.some((view, k) => view.root.hidden !== !shown[k])) {
      for (const [k, view] of this.charts.entries()) view.root.hidden = !shown[k];
      for (const view of this.charts) view.surface.measure();
    }
    this.chartsShown = shown;
    for (const [k, chart] of shown.entries())
      if (chart) this.charts[k].draw(chart, frame, this.theme);
  }

  destroy() {
    this.lifetime.abort();
    this.sizeWatcher.disconnect();
    this.sideWatcher.disconnect();
    cancelAnimationFrame(this.request);
    this.rest.destroy();
    this.root.remove();
  }
}
