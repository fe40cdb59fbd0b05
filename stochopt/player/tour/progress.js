/** What this browser has finished. It is kept here alone, and no server ever hears of it. */

/**
 * @typedef {{tours: string[], challenges: string[], exercises: string[], assignments: string[],
 *   declined: string[], last: {chapter: string, stop: number} | null, time: number}} Progress
 */

const KEY = "stochopt.progress";
export const CHANGED = "stochopt-progress";
const LISTS = /** @type {const} */ ([
  "tours",
  "challenges",
  "exercises",
  "assignments",
  "declined",
]);

/** @returns {Progress} */
export function progress() {
  try {
    return checked(JSON.parse(localStorage.getItem(KEY) ?? "{}"));
  } catch {
    return checked({}); // storage may be forbidden, or hold anything
  }
}

/** @param {any} kept @returns {Progress} */
function checked(kept) {
  const list = (/** @type {string} */ name) => (Array.isArray(kept?.[name]) ? kept[name] : []);
  const last = Number.isInteger(kept?.last?.stop) ? kept.last : null;
  const [tours, challenges, exercises, assignments, declined] = LISTS.map(list);
  return {
    tours,
    challenges,
    exercises,
    assignments,
    declined,
    last,
    time: Number(kept?.time) || 0,
  };
}

/** @param {Progress} whole */
function store(whole) {
  try {
    localStorage.setItem(KEY, JSON.stringify(whole));
  } catch {} // the course works without a memory
  return whole;
}

/** @param {Partial<Progress>} changes */
export function keep(changes) {
  store({ ...progress(), ...changes, time: Date.now() });
  dispatchEvent(new Event(CHANGED));
}

/** Adds what another storage holds, and returns the sum. @param {unknown} given */
export function merge(given) {
  const [own, other] = [progress(), checked(given)];
  const sum = { ...(other.time > own.time ? other : own) };
  for (const list of LISTS) sum[list] = [...new Set([...own[list], ...other[list]])];
  return store(sum);
}

/** @param {typeof LISTS[number]} list @param {string} chapter */
export const note = (list, chapter) =>
  keep({ [list]: [...new Set([...progress()[list], chapter])] });
