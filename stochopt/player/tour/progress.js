/** What this browser has finished. It is kept here alone, and no server ever hears of it. */

/**
 * @typedef {{tours: string[], challenges: string[], exercises: string[], declined: string[],
 *   last: {chapter: string, stop: number} | null}} Progress
 */

const KEY = "stochopt.progress";
const LISTS = /** @type {const} */ (["tours", "challenges", "exercises", "declined"]);

/** @returns {Progress} */
export function progress() {
  /** @type {any} */
  let kept = {};
  try {
    kept = JSON.parse(localStorage.getItem(KEY) ?? "{}") ?? {};
  } catch {} // storage may be forbidden, or hold anything
  const list = (/** @type {string} */ name) => (Array.isArray(kept[name]) ? kept[name] : []);
  const last = Number.isInteger(kept.last?.stop) ? kept.last : null;
  const [tours, challenges, exercises, declined] = LISTS.map(list);
  return { tours, challenges, exercises, declined, last };
}

/** @param {Partial<Progress>} changes */
export function keep(changes) {
  try {
    localStorage.setItem(KEY, JSON.stringify({ ...progress(), ...changes }));
  } catch {} // the course works without a memory
}

/** @param {typeof LISTS[number]} list @param {string} chapter */
export const note = (list, chapter) =>
  keep({ [list]: [...new Set([...progress()[list], chapter])] });
