/** Round numbers for axes. */
/** @import { Axis } from "../core/types.js" */
import { digitsToTellApart, number, raised } from "../core/wording.js";

/** The smallest of 1, 2, 5, 10, 20, … that is at least `size`. @param {number} size */
export function roundUp(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => power * factor >= size * 0.999999) ?? 10);
}

/** @param {number} low @param {number} high @param {number} step */
function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(30, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: length || 0 }, (_, k) => (first + k) * step);
}

/**
 * Ticks at least `room` pixels apart, and further if their labels are long and lie along the axis.
 * @param {number} low @param {number} high @param {number} pixels @param {number} room
 * @param {{title?: string, perLetter?: number}} options
 * @returns {Axis}
 */
export function linearAxis(low, high, pixels, room, { title = "", perLetter = 0 } = {}) {
  const step = roundUp(((high - low) * room) / pixels);
  const at = multiples(low, high, step);
  const digits = digitsToTellApart([...at, at[0] - step, at[0] + step / 2]);
  const text = at.map((value) => number(value, digits));
  const needed = perLetter * (2 + Math.max(...text.map((label) => label.length)));
  if (needed > (step * pixels) / (high - low))
    return linearAxis(low, high, pixels, needed, { title });
  return { at, text, title };
}

/** The limits are exponents. @param {number} low @param {number} high @param {number} pixels */
export function logAxis(low, high, pixels, title = "") {
  const at = multiples(low, high, Math.ceil(((high - low) * 26) / pixels));
  const text = at.map((power) =>
    Math.abs(power) < 3 ? number(10 ** power) : `10${raised(power)}`,
  );
  return { at, text, title };
}
