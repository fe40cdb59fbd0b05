/** A `Field` of `screen/elements.py` as a slider: over numbers, or over the places of its stops. */
import { element } from "./dom.js";

/** @param {Record<string, any>} field @param {(value: string | number) => void} change */
export function slider({ choices }, change) {
  const input = element("input", { type: "range" });
  const beside = element("b");
  /** @type {string[][]} */
  let stops = choices;
  const say = (/** @type {string} */ text) => {
    beside.textContent = input.ariaValueText = text;
  };
  input.oninput = () => {
    const [value, title] = stops[input.valueAsNumber] ?? [input.valueAsNumber, input.value];
    say(`${title}`);
    change(value);
  };
  const set = (/** @type {Record<string, any>} */ { value, span, choices }) => {
    stops = choices;
    const [min, max, step] = span ?? [0, stops.length - 1, 1];
    const place = stops.findIndex(([stop]) => stop === value);
    Object.assign(input, { min, max, step, value: span ? value : place });
    say(span ? `${Number(value.toPrecision(6))}` : stops[place][1]);
  };
  return { input, beside, set };
}
