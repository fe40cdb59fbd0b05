/** Evaluates the expression trees of `expression.py`, a whole array of points at a time. */
/** @import { Tensor, Tree } from "./types.js" */

/** @typedef {{data: Float64Array, along: "x" | "y" | "both"} | number} Values */
/** @typedef {{get: (name: string) => Tensor | null}} Variables */

const { abs, round } = Math;

/** @type {Record<string, number>} */
const CONSTANTS = { pi: Math.PI, e: Math.E };
/** @type {Record<string, number>} */
const OF_NO_ROWS = { "+": 0, "*": 1, max: Number.NEGATIVE_INFINITY };

/** The functions that `Math` lacks, or names or rounds differently. */
/** @type {Record<string, (a: number, b: number) => number>} */
const OWN = {
  ln: Math.log,
  cot: (a) => 1 / Math.tan(a),
  sec: (a) => 1 / Math.cos(a),
  csc: (a) => 1 / Math.sin(a),
  round: (a) => (abs(a % 1) === 0.5 ? 2 * round(a / 2) : round(a)),
  "^": (a, b) => (a === 1 || (a === -1 && abs(b) === Number.POSITIVE_INFINITY) ? 1 : a ** b),
  mod: (a, b) => (a % b) + (Math.sign(a % b) === -Math.sign(b) ? b : 0),
  erf: (a) => 2 * middle(a * Math.SQRT2),
  erfc: (a) => 2 * tail(a * Math.SQRT2),
  gamma,
  improvement,
};

/** @param {number} z */
const density = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** The chance that a standard normal lies between 0 and z, by a series. @param {number} z */
function middle(z) {
  if (!(abs(z) < 3)) return Math.sign(z) * (0.5 - tail(abs(z)));
  let sum = 0;
  for (let k = 61; k > 0; k -= 2) sum = (z * (1 + z * sum)) / k;
  return density(z) * sum;
}

/** The chance that it lies above z, by a continued fraction. @param {number} z @returns {number} */
function tail(z) {
  if (z < 3) return 0.5 - middle(z);
  let sum = 0;
  for (let k = 50; k > 0; k--) sum = k / (z + sum);
  return density(z) / (z + sum);
}

/** The mean of max(0, gap + σ·Z), for a standard normal Z. @param {number} gap @param {number} sigma */
function improvement(gap, sigma) {
  const z = abs(gap) / sigma;
  return Math.max(gap, 0) + (z < 38 ? sigma * (density(z) - z * tail(z)) : 0);
}

/** Stirling's series, after Γ(a) = Γ(a + 1)/a has made a large. @param {number} a @returns {number} */
function gamma(a) {
  if (a < 0) {
    return a === round(a) ? Number.NaN : Math.PI / (Math.sin(Math.PI * (a % 2)) * gamma(1 - a));
  }
  if (a > 172) return Number.POSITIVE_INFINITY;
  let [z, product] = [a, 1];
  while (z < 15) product *= z++;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w / 1680))) / z;
  return (Math.sqrt(2 * Math.PI) * Math.exp((z - 0.5) * Math.log(z) - z + series)) / product;
}

/** @param {string} name @returns {(a: number, b: number) => number} */
const functionNamed = (name) => OWN[name] ?? Reflect.get(Math, name);

/**
 * With `grid`, x and y are the axes of a grid, and the values come row by row. Whatever depends on
 * one coordinate alone is then worked out once per line, which makes hundreds of peaks affordable.
 * @param {Tree} tree @param {Float64Array} x @param {Float64Array} y @param {Variables} variables
 * @param {Float64Array[]} columns what a "column" means outside "rows": a value for each point
 * @returns {Float64Array}
 */
export function evaluate(tree, x, y, variables, grid = false, columns = []) {
  const size = grid ? x.length * y.length : x.length;
  /** @type {Float64Array[]} */
  const spare = [];
  /** Every array in use belongs to one operation, which may overwrite it. */
  const fresh = () => spare.pop() ?? new Float64Array(size);

  /** A value for every point. @param {Values} values */
  function widen(values) {
    if (typeof values === "number") return fresh().fill(values);
    const { data, along } = values;
    if (along === "both") return data;
    const whole = fresh();
    for (let row = 0, at = 0; row < y.length; row++, at += x.length) {
      if (along === "x") whole.set(data, at);
      else whole.fill(data[row], at, at + x.length);
    }
    return whole;
  }

  /** @param {string} name @param {Values} a @param {Values} b @returns {Values} */
  function apply(name, a, b) {
    if (typeof b === "number") {
      const left = typeof a === "number" ? Float64Array.of(a) : a.data;
      combine(name, left, Float64Array.of(b), 0);
      return typeof a === "number" ? left[0] : a;
    }
    if (b.along !== "both" && (typeof a === "number" || a.along === b.along)) {
      const left = typeof a === "number" ? b.data.slice().fill(a) : a.data;
      return { data: combine(name, left, b.data, 1), along: b.along };
    }
    const [left, right] = [widen(a), widen(b)];
    spare.push(right);
    return { data: combine(name, left, right, 1), along: "both" };
  }

  /** @param {string} name */
  function rowsOf(name) {
    const { data = new Float64Array(), shape: [rows, width] = [0, 0] } = variables.get(name) ?? {};
    return Array.from({ length: rows }, (_, k) => data.subarray(k * width, (k + 1) * width));
  }

  /** @param {Tree} node @param {ArrayLike<number>} row @returns {Values} */
  function visit(node, row) {
    if (typeof node === "number") return node;
    const [name, first, ...rest] = node;
    if (name in CONSTANTS) return CONSTANTS[name];
    if (name === "column") return row[first] ?? { data: columns[first].slice(), along: "both" };
    if (name === "variable") return variables.get(first)?.data[0] ?? Number.NaN;
    if (name === "x") {
      if (grid) return first ? { data: y.slice(), along: "y" } : { data: x.slice(), along: "x" };
      const data = fresh();
      data.set(first ? y : x);
      return { data, along: "both" };
    }
    if (name === "rows") {
      /** @type {Values} */
      let total = OF_NO_ROWS[first];
      for (const each of rowsOf(rest[0])) total = apply(first, total, visit(rest[1], each));
      return total;
    }
    if (name === "squares") {
      const terms = rowsOf(rest[0]).map((each) => widen(visit(rest[1], each)));
      return { data: squares(rowsOf(first), terms, size), along: "both" };
    }
    let value = visit(first, row);
    if (!rest.length) return name === "neg" ? apply("*", value, -1) : apply(name, value, 0);
    for (const operand of rest) {
      const divides = operand[0] === "over";
      value = apply(divides ? "/" : name, value, visit(divides ? operand[1] : operand, row));
    }
    return value;
  }

  return widen(visit(tree, []));
}

/**
 * Overwrites `a`. The common operations get loops of their own, which run several times faster.
 * @param {string} name @param {Float64Array} a @param {Float64Array} b
 * @param {number} stride 0 if `b` is one number
 */
function combine(name, a, b, stride) {
  const n = a.length;
  if (name === "+") for (let i = 0; i < n; i++) a[i] += b[i * stride];
  else if (name === "*") for (let i = 0; i < n; i++) a[i] *= b[i * stride];
  else if (name === "/") for (let i = 0; i < n; i++) a[i] /= b[i * stride];
  else if (name === "^" && !stride && b[0] === 2) for (let i = 0; i < n; i++) a[i] *= a[i];
  else if (name === "sqrt") for (let i = 0; i < n; i++) a[i] = Math.sqrt(a[i]);
  else if (name === "max") for (let i = 0; i < n; i++) a[i] = Math.max(a[i], b[i * stride]);
  else if (name === "matern") {
    for (let i = 0; i < n; i++) {
      const s = Math.sqrt(5) * a[i];
      a[i] = (1 + s + (s * s) / 3) * Math.exp(-s);
    }
  } else {
    const apply = functionNamed(name);
    for (let i = 0; i < n; i++) a[i] = apply(a[i], b[i * stride]);
  }
  return a;
}

/** @param {Float64Array[]} matrix @param {Float64Array[]} terms @param {number} size */
function squares(matrix, terms, size) {
  const [total, sum] = [new Float64Array(size), new Float64Array(size)];
  for (const row of matrix) {
    sum.fill(0);
    for (const [k, term] of terms.entries()) {
      const factor = row[k];
      if (factor) for (let i = 0; i < size; i++) sum[i] += factor * term[i];
    }
    for (let i = 0; i < size; i++) total[i] += sum[i] * sum[i];
  }
  return total;
}

/** The trace's variables that a tree depends on. @param {any} tree @returns {string[]} */
export function variablesOf(tree) {
  if (!Array.isArray(tree)) return [];
  const own =
    tree[0] === "variable" ? [tree[1]] : /^(rows|squares)$/.test(tree[0]) ? [tree[2]] : [];
  return [...own, ...tree.flatMap(variablesOf)];
}
