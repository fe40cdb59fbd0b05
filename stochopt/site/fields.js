/** The inputs of `screen/elements.py`. Each is made once, and then only told its value. */
/** @import { Described } from "./types.js" */
import { button, element, press } from "../player/draw/dom.js";
import { slider } from "../player/draw/slider.js";

/**
 * `beside` stands at the label's right.
 * @typedef {{input: HTMLElement, beside?: HTMLElement, set: (field: Described) => void}} Input
 * @typedef {(field: Described, change: (value: any) => void) => Input} Maker
 */

/** @param {string[][]} choices */
const options = (choices) => choices.map(([value, title]) => new Option(title, value));

/** @type {Maker} */
function menu({ choices, placeholder }, change) {
  const input = element("select", {}, ...options(choices));
  const none = Object.assign(new Option(placeholder ?? "", ""), { disabled: true, hidden: true });
  input.prepend(none);
  input.onchange = () => change(input.value);
  return { input, set: ({ value }) => Object.assign(input, { value: value ?? "" }) };
}

/** @type {Maker} */
function segments({ choices }, change) {
  const set = (/** @type {Record<string, any>} */ { value }) => {
    for (const [k, each] of buttons.entries()) press(each, choices[k][0] === value);
  };
  /** @type {HTMLElement[]} */
  const buttons = choices.map((/** @type {string[]} */ [value, title]) =>
    button(title, () => {
      set({ value });
      change(value);
    }),
  );
  return { input: element("div", { class: "site-segments", role: "group" }, ...buttons), set };
}

/** @type {Maker} */
function several({ choices, takes_others, label }, change) {
  const chips = element("div", { class: "site-chips" });
  const list = element("datalist", { id: `choices-${Math.random()}` }, ...options(choices));
  const adder = takes_others
    ? element("input", { type: "text", list: list.id, placeholder: "Add…" })
    : element("select", {}, new Option("Add…", ""), ...options(choices));
  adder.ariaLabel = `Add to ${label}`;
  const choose = (/** @type {string[]} */ value) => {
    set({ value });
    change(value);
  };
  const set = (/** @type {Record<string, any>} */ field) => {
    /** @type {string[]} */
    const value = field.value;
    const chip = (/** @type {string} */ name) =>
      button(`Remove ${name}`, () => choose(value.filter((each) => each !== name)), `${name} ×`);
    chips.replaceChildren(...value.map(chip));
    adder.onchange = () => {
      if (adder.value) choose([...new Set([...value, adder.value])]);
      adder.value = "";
    };
  };
  return { input: element("div", { role: "group" }, chips, adder, list), set };
}

/** @type {Maker} */
function toggle(_, change) {
  const input = element("input", { type: "checkbox", role: "switch" });
  input.onchange = () => change(input.checked);
  return { input, set: ({ value }) => Object.assign(input, { checked: value }) };
}

/** @type {Maker} */
function text({ placeholder, span, widget }, change) {
  const input =
    widget === "paragraph"
      ? element("textarea", { rows: 5 })
      : element("input", { type: span ? "number" : "text", spellcheck: "false" });
  Object.assign(input, { placeholder: placeholder ?? "", autocapitalize: "off" });
  if (span) Object.assign(input, { min: span[0], max: span[1], step: span[2] });
  let isTyping = false;
  input.oninput = () => {
    isTyping = true;
  };
  input.onchange = () => {
    isTyping = false;
    change(input.value);
  };
  input.onblur = () => {
    isTyping = false;
  };
  return { input, set: ({ value }) => isTyping || Object.assign(input, { value }) };
}

/** @type {Record<string, Maker>} */
const MAKERS = {
  menu,
  segments,
  several,
  toggle,
  slider,
  stops: slider,
  text,
  paragraph: text,
  number: text,
};

/** @param {Described} field @param {(value: unknown) => void} change */
export function makeField(field, change) {
  const { key = "", label, widget } = field;
  const { input, beside, set } = MAKERS[widget](field, change);
  Object.assign(input, { id: key, ariaLabel: label });
  const help = element("div", { class: "site-help", hidden: "" });
  const asker = button("Help", () => press(asker, !help.toggleAttribute("hidden")), "?");
  const name = element("label", { for: key }, label);
  const top = element("div", { class: "site-label" }, name, beside ?? "", asker);
  top.hidden = !field.shows_label;
  if (widget === "toggle") top.prepend(input);
  const root = element("div", { class: "site-field", "data-setting": key.replace("setting_", "") });
  root.append(top, widget === "toggle" ? "" : input, help);
  return {
    root,
    /** @param {Described} now @param {boolean} isPending the student has changed it since */
    update(now, isPending) {
      if (!isPending) set(now);
      if (help.dataset.html !== now.help) help.innerHTML = help.dataset.html = now.help;
      asker.hidden = !now.help;
    },
  };
}
