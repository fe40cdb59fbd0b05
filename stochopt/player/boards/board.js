/** Several landscapes and charts that are drawn together, outside a lesson's player. */
/** @import { Payload } from "../core/types.js" */
/** @import { ChartView } from "../views/chart.js" */
/** @import { Landscape } from "../views/landscape.js" */
/** @import { Frame } from "../core/run.js" */
import { element } from "../draw/dom.js";
import { Rest } from "../draw/rest.js";
import { Theme } from "../draw/theme.js";

/** @typedef {() => Promise<any>} PlotlyLoader */

export class Board {
  /**
   * @param {string} kind names the board's layout in `board.css`
   * @param {Payload} payload any of its runs, for the colours
   * @param {PlotlyLoader} plotly
   */
  constructor(kind, payload, plotly) {
    this.root = element("section", { class: `so-player so-${kind}`, tabindex: -1 });
    this.payload = payload;
    this.theme = new Theme(this.root, payload);
    /** @type {(Landscape | ChartView)[]} */
    this.views = [];
    this.request = 0;
    this.rest = new Rest(this.root, () => this.views.map(({ surface }) => surface), plotly);
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
    this.sizeWatcher = new ResizeObserver(() => this.refresh());
    /** @type {(name: string) => void} Tells the page what the user has chosen. */
    this.choose = () => {};
    this.lifetime = new AbortController();
    document.fonts.addEventListener("loadingdone", () => this.refresh(), this.lifetime);
  }

  /** @template {Landscape | ChartView} View @param {View} view */
  add(view) {
    this.views.push(view);
    this.sizeWatcher.observe(view.surface.root);
    if (view instanceof EventTarget) view.addEventListener("change", () => this.redraw());
    return view;
  }

  /** Shows what the page holds to be chosen. @param {string | null} _chosen */
  mark(_chosen) {}

  /** Draws everything, and returns whether anything is still moving. @param {number} _now */
  draw(_now) {
    return false;
  }

  /** @param {Landscape} view @param {Frame} frame @param {number} now */
  drawLandscape(view, frame, now, from = /** @type {Frame | null} */ (null), t = 1) {
    const pace = {
      now,
      theme: this.theme,
      close: false,
      hurried: t < 1,
      glide: !this.calm.matches,
    };
    return view.surface.size.width > 0 && view.draw({ frame, from, t }, pace);
  }

  /** After a change of size or theme. */
  refresh() {
    this.theme = new Theme(this.root, this.payload);
    this.root.dataset.theme = this.theme.mode;
    for (const view of this.views) "reset" in view ? view.reset() : view.surface.measure();
    this.redraw();
  }

  redraw() {
    this.rest.interrupt();
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      if (this.draw(performance.now())) this.redraw();
      else if (!this.request) this.rest.begin();
    });
  }

  destroy() {
    this.lifetime.abort();
    this.sizeWatcher.disconnect();
    cancelAnimationFrame(this.request);
    this.rest.destroy();
    this.root.remove();
  }
}
