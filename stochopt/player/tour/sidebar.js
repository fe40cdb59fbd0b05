/** Lights the settings that a stop speaks of, among Streamlit's widgets. */
import { element } from "../draw/dom.js";

/** The widgets whose name is not their setting's. */
const WIDGETS = /** @type {Record<string, string[]>} */ ({ function: ["landscape", "graph"] });
const style = element("style");

/** @param {string[]} settings */
export function lightSettings(settings) {
  // A widget's class ends in a number that changes whenever it is made anew.
  const starts = settings
    .flatMap((name) => WIDGETS[name] ?? name)
    .map((name) => `st-key-setting_${CSS.escape(name)}_`);
  const lit = `${starts.flatMap((start) => [..."0123456789"].map((digit) => `[class*="${start}${digit}"]`))}`;
  style.textContent =
    lit && `${lit} { border-radius: 0.3rem; outline: 3px solid #dd7e00; outline-offset: 2px }`;
  document.head.append(style);
  for (const widget of lit ? document.querySelectorAll(lit) : []) {
    const folded = widget.closest("details:not([open])")?.querySelector("summary");
    folded?.click();
    const inView = widget.getBoundingClientRect().left >= 0;
    if (inView) setTimeout(() => widget.scrollIntoView({ block: "nearest" }), folded ? 600 : 0);
  }
}
