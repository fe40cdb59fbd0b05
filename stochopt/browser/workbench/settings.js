/** The sidebar: the landscape and the parameters of a run. They live in the page's address. */
/** @import { Config, Sheet } from "./types.js" */
import { element, part } from "../../player/draw/dom.js";
import { Handing } from "./handing.js";

const OWN = "formula";
const FORMULA = "x^2 + y^2 + 3sin(4x)";

/** Fires "change". */
export class Settings extends EventTarget {
  /** @param {Config} config */
  constructor(config) {
    super();
    this.config = config;
    this.root = part("settings");
    /** @type {Record<string, string>} */
    this.values = {};
    /** @type {Record<string, string>} */
    this.defaults = {};
    this.sheet = config.sheets[0];
    /** Kept while a built-in landscape is on show. */
    this.formula = FORMULA;
    this.handing = new Handing(config.assignments);
  }

  /** @param {Sheet} sheet @param {URLSearchParams} query */
  open(sheet, query) {
    const own = Object.entries(sheet.parameters).map(([name, each]) => [name, `${each.default}`]);
    const run = { function: sheet.landscape, bounds: "-5:5", evals: `${sheet.evals}`, seed: "1" };
    this.sheet = sheet;
    this.defaults = { ...run, ...Object.fromEntries(own) };
    const given = Object.entries(this.defaults).map(([key, text]) => [key, query.get(key) ?? text]);
    this.values = Object.fromEntries(given);
    this.handing.open(sheet.id, query.get("assignment"));
    this.#draw();
    this.#address();
  }

  /** As Python's `watch` takes them. */
  get request() {
    const { function: landscape, bounds, evals, seed, ...options } = this.values;
    return { landscape, bounds, evals, seed, options };
  }

  /** @param {string} key @param {string} text */
  #set(key, text) {
    this.values[key] = text;
    this.#address();
    this.dispatchEvent(new Event("change"));
  }

  #address() {
    if (!location.pathname.includes("write_it")) return; // it was left while it loaded
    const changed = Object.entries(this.values).filter(
      ([key, text]) => text !== this.defaults[key],
    );
    const query = new URLSearchParams([["exercise", this.sheet.id], ...changed]);
    if (this.handing.assignment) query.set("assignment", this.handing.assignment.id);
    history.replaceState(history.state, "", `?${query}${location.hash}`);
  }

  #draw() {
    const { landscapes, mostEvals } = this.config;
    const typed = !Object.hasOwn(landscapes, this.values.function);
    const titles = Object.entries({ ...landscapes, [OWN]: "Your own formula" });
    const menu = element(
      "select",
      {},
      ...titles.map(([value, title]) => element("option", { value }, title)),
    );
    menu.value = typed ? OWN : this.values.function;
    const formula = this.#field("function", "Formula in x and y", { type: "text" });
    const own = part(
      "fields",
      formula.root,
      this.#field("bounds", "Bounds", { type: "text" }).root,
    );
    own.hidden = !typed;
    if (!typed) formula.input.value = this.formula;
    formula.input.addEventListener("change", () => {
      this.formula = formula.input.value;
    });
    menu.addEventListener("change", () => {
      own.hidden = menu.value !== OWN;
      this.#set("function", own.hidden ? menu.value : formula.input.value);
    });
    const sliders = Object.entries(this.sheet.parameters).map(([name, { label, slider }]) =>
      this.#slider(name, label, slider),
    );
    const numbers = [
      this.#field("evals", "Evaluations", { type: "number", min: 1, max: mostEvals }).root,
      this.#field("seed", "Seed", { type: "number", min: 0 }).root,
    ];
    const landscape = element("label", {}, "Landscape", menu);
    const fields = [landscape, own, ...sliders, part("pair-of", ...numbers)];
    this.root.replaceChildren(this.handing.root, ...fields);
  }

  /** @param {string} key @param {string} label @param {Record<string, string | number>} attributes */
  #field(key, label, attributes) {
    const input = element("input", { ...attributes, spellcheck: "false" });
    input.value = this.values[key];
    input.addEventListener("change", () => this.#set(key, input.value));
    return { input, root: element("label", {}, label, input) };
  }

  /** @param {string} key @param {string} label @param {number[]} range */
  #slider(key, label, [min, max, step]) {
    const { input, root } = this.#field(key, label, { type: "range", min, max, step });
    const shown = element("b", { "aria-hidden": "true" }, this.values[key]);
    input.addEventListener("input", () => shown.replaceChildren(input.value));
    input.before(shown);
    return root;
  }
}
