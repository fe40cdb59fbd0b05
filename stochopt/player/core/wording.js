/** Fills in a step's templates, by the same rules as `wording.py`. */
/** @import { Tensor } from "./types.js" */

const FIELD = /\{([^{}:]+)(?::(\w+))?\}/g;
const [FEWEST_DIGITS, MOST_DIGITS, MOST_ITEMS] = [3, 17, 8];

/** @param {number} exponent */
export const raised = (exponent) =>
  [...`${exponent}`].map((char) => (char === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[+char])).join("");

/** @param {number} value */
export function number(value, least = FEWEST_DIGITS) {
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  if (size === 0) return "0";
  const digits = size < 1e6 ? Math.max(least, `${Math.trunc(size)}`.length) : least;
  const [mantissa, power] = size.toExponential(digits - 1).split("e");
  const trim = (/** @type {string} */ text) =>
    text.includes(".") ? text.replace(/\.?0*$/, "") : text;
  const plain = +power >= -4 && +power < Math.max(6, digits);
  const text = plain
    ? trim(+power < digits ? size.toPrecision(digits) : `${+`${mantissa}e${power}`}`)
    : `${trim(mantissa)}×10${raised(+power)}`;
  return (value < 0 ? "−" : "") + text;
}

/** Numbers that differ must not read alike. @param {number[]} values */
export function digitsToTellApart(values) {
  const distinct = [...new Set(values.filter(Number.isFinite))];
  let digits = FEWEST_DIGITS;
  const alike = () => new Set(distinct.map((v) => number(v, digits))).size < distinct.length;
  while (digits < MOST_DIGITS && alike()) digits++;
  return digits;
}

/** @param {number} coordinate @param {number} spread */
export function digitsToResolve(coordinate, spread) {
  const ratio = spread > 0 ? Math.abs(coordinate) / spread : 0;
  return ratio >= 1 ? 2 + `${Math.trunc(Math.min(ratio, 1e9))}`.length : FEWEST_DIGITS;
}

/**
 * @param {string} template
 * @param {(ref: string) => Tensor | null} lookUp
 * @param {{sign: number, strings: string[], spread: number}} context
 */
export function fill(template, lookUp, { sign, strings, spread }) {
  const values = [...template.matchAll(FIELD)].flatMap(([, ref, form]) =>
    form === "value" ? [...(lookUp(ref)?.data ?? [])] : [],
  );
  const digits = digitsToTellApart(values.slice(0, MOST_ITEMS));
  return template.replace(FIELD, (_, ref, form) => {
    const value = lookUp(ref);
    if (!value) return "undefined";
    const shown = [...value.data.subarray(0, MOST_ITEMS)];
    const more = value.data.length > shown.length ? ", …" : "";
    let texts;
    if (value.text) texts = shown.map((item) => strings[item]);
    else if (form === "value") texts = shown.map((item) => number(sign * item, digits));
    else if (form === "nth") texts = shown.map((item) => number(item + 1));
    else if (form === "percent") texts = shown.map((item) => `${number(100 * item)}%`);
    else if (!value.shape.length) return number(shown[0]);
    else return `(${shown.map((x) => number(x, digitsToResolve(x, spread))).join(", ")}${more})`;
    if (more) return texts.join(", ") + more;
    return [texts.slice(0, -1).join(", "), ...texts.slice(-1)].filter(Boolean).join(" and ");
  });
}
