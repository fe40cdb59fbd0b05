/** How the page's settings stand to a stop's. */
/** @import { News, Query, Stop } from "./types.js" */

/**
 * `tried` has the change that the stop asks for. `reseeded` and `changed` are still runs of the
 * same method on the same function, and `elsewhere` is not.
 * @typedef {"here" | "tried" | "reseeded" | "changed" | "elsewhere"} Standing
 */

/** @param {Query} a @param {Query} b */
const differences = (a, b) => Object.keys({ ...a, ...b }).filter((key) => a[key] !== b[key]);

/** @param {Query} query @param {string[]} condition */
function holds(query, [key, relation, value]) {
  const gap = Number.parseFloat(query[key]) - +value;
  return (
    { "<=": gap <= 0, ">=": gap >= 0, "!=": gap !== 0 }[relation] ?? (query[key] ?? "") === value
  );
}

/** @param {Stop} stop @param {News} news @returns {Standing} */
export function standing(stop, { chapter, query }) {
  if (chapter !== stop.chapter) return "elsewhere";
  const asked = (/** @type {string} */ key) => stop.conditions.some(([name]) => name === key);
  const done = stop.tried && stop.conditions.every((each) => holds(query, each));
  const changed = differences(query, (done && stop.tried) || stop.query);
  if (done ? changed.every(asked) : !changed.length) return done ? "tried" : "here";
  if (changed.includes("method") || changed.includes("function")) return "elsewhere";
  return `${changed}` === "seed" ? "reseeded" : "changed";
}

/** On the way to the change that a stop asks for. @param {Stop} stop @param {News} news */
export const underWay = (stop, { query }) =>
  differences(query, stop.query).every((key) => stop.conditions.some(([name]) => name === key));
