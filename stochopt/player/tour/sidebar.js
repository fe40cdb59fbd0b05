/** Lights the settings that a stop speaks of, among the widgets of the app or the site. */
import { element } from "../draw/dom.js";

/** The widgets whose name is not their setting's. */
const WIDGETS = /** @type {Record<string, string[]>} */ ({ function: ["landscape", "graph"] });
const style = element("style");
/** The selector of those that are lit. */
let lit = "";

/** @param {string[]} settings @param {boolean} unfolds whether to bring them into view too */
export function lightSettings(settings, unfolds = true) {
  // A widget's class ends in a number that changes whenever it is made anew.
  const names = settings.flatMap((name) => WIDGETS[name] ?? name).map(CSS.escape);
  const starts = names.flatMap((name) => [`st-key-setting_${name}_`, `st-key-lab_${name}_`]);
  lit = [
    ...starts.flatMap((start) => [..."0123456789"].map((digit) => `[class*="${start}${digit}"]`)),
    ...names.map((name) => `[data-setting="${name}"]`),
  ].join();
  style.textContent =
    lit && `${lit} { border-radius: 0.3rem; outline: 3px solid #dd7e00; outline-offset: 2px }`;
  document.head.append(style);
  if (unfolds) revealSoon();
}

export const litSetting = () => (lit ? document.querySelector(lit) : null);

/** On a phone, where they are out of sight. The site's drawer unfolds like any other part. */
export function openSettings() {
  /** @type {HTMLElement | null} */
  const opener = document.querySelector("[data-testid=stExpandSidebarButton]");
  opener?.click();
  revealSoon();
}

/** The sidebar may still be drawn, or be unfolding. */
function revealSoon() {
  const wanted = lit;
  for (const delay of lit ? [0, 700, 1600] : [])
    setTimeout(() => lit === wanted && reveal(), delay);
}

function reveal() {
  for (const widget of document.querySelectorAll(lit)) {
    widget.closest("details:not([open])")?.querySelector("summary")?.click();
    // On a phone the sidebar lies beyond the left edge.
    if (widget.getBoundingClientRect().left >= 0) widget.scrollIntoView({ block: "nearest" });
  }
}
