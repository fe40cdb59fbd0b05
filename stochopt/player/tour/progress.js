/** What this browser has finished. It is kept here alone, and no server ever hears of it. */

/**
 * @typedef {{tours: string[], challenges: string[], exercises: string[], assignments: string[],
 *   declined: string[], stops: string[], last: {chapter: string, stop: number} | null,
 *   time: number}} Progress
 */

const KEY = "stochopt.progress";
export const CHANGED = "stochopt-progress";
const LISTS = /** @type {const} */ ([
  "tours",
  "challenges",
  "exercises",
  "assignments",
  "declined",
  "stops",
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
  const [tours, challenges, exercises, assignments, declined, stops] = LISTS.map(list);
  return {
    tours,
    challenges,
    exercises,
    assignments,
    declined,
    stops,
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

/**
 * A tour is finished once every stop has been seen, since a link may lead to any of them.
 * @param {string} chapter @param {number} stop from 1 @param {number} count of the tour's stops
 */
export function noteStop(chapter, stop, count) {
  note("stops", `${chapter} ${stop}`);
  const { stops, tours } = progress();
  const all = Array.from({ length: count }, (_, k) => k + 1);
  const missed = all.find((each) => !stops.includes(`${chapter} ${each}`));
  if (!missed) note("tours", chapter);
  const onward = stop < count ? stop : !tours.includes(chapter) && missed;
  keep({ last: onward ? { chapter, stop: onward } : null });
}
