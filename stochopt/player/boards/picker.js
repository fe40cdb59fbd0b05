/** A row of small landscapes to choose from. */
/** @import { PlotlyLoader } from "./board.js" */
/** @import { Run } from "../core/run.js" */

import { element } from "../draw/dom.js";
import { Landscape } from "../views/landscape.js";
import { Board } from "./board.js";

export class Picker extends Board {
  /** @param {Run[]} runs @param {{names: string[], titles: string[]}} details @param {PlotlyLoader} plotly */
  constructor(runs, { names, titles }, plotly) {
    super("picker", runs[0].payload, plotly);
    this.frames = runs.map((run) => run.frame(0));
    this.maps = runs.map(() => new Landscape(true));
    this.buttons = this.maps.map((map, k) => {
      map.omits = () => true;
      map.solid.on = true;
      map.root.ariaHidden = "true";
      const choice = element("button", { type: "button", value: names[k] }, map.root, titles[k]);
      choice.addEventListener("click", () => this.choose(names[k]));
      return choice;
    });
    this.root.append(...this.buttons);
    this.sizeWatcher.observe(this.root);
  }

  /** @param {string | null} chosen */
  mark(chosen) {
    for (const choice of this.buttons) choice.ariaPressed = `${choice.value === chosen}`;
  }

  /** @param {number} now */
  draw(now) {
    for (const [k, map] of this.maps.entries()) {
      map.reset();
      this.drawLandscape(map, this.frames[k], now);
    }
    return false;
  }
}
