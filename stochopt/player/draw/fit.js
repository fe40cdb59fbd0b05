/** Finds how far a legend must shrink to fit its place. */
/** @import { Legend } from "./legend.js" */

const SCALES = [1, 0.9, 0.8, 0.68];

export class LegendFit {
  /** @param {Legend} legend */
  constructor(legend) {
    this.legend = legend;
    /** @type {Set<string>} Measuring is slow, so each list of entries is measured once. */
    this.measured = new Set();
    this.step = 0;
  }

  /** It does not grow again until `reset`, or it would flicker from step to step. */
  update() {
    const { root, listed } = this.legend;
    if (this.measured.has(listed)) return;
    this.measured.add(listed);
    while (this.step + 1 < SCALES.length && root.scrollHeight > root.clientHeight + 2) {
      root.style.setProperty("--so-fit", `${SCALES[++this.step]}`);
    }
  }

  reset() {
    this.measured.clear();
    this.step = 0;
    this.legend.root.style.removeProperty("--so-fit");
  }
}
