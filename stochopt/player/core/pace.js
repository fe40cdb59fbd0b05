/** The pace Auto: a timetable that starts slowly enough to read, gathers speed, and arrives. */
/** @import { Run } from "./run.js" */

/**
 * A frame, and the second at which it comes. One that is `read` stays long enough for its words.
 * @typedef {{index: number, at: number, stay: number, read: boolean}} Beat
 */

const WHOLE_S = 42;
const [READ_S, MOST_READING_S] = [3, 17];
const LINGER_S = 2.2;
/** A part of a run lingers on only this many kinds of event. */
const FEW_EVENTS = 3;
/** The share of a sweep's time that is left for moving, however many events lengthen it. */
const LEAST_MOVING = 0.55;
/** The share of a sweep in which it gathers speed. */
const RAMP = 0.45;
const FIRST_FRAMES_A_SECOND = 1.2;
const [LONGEST_STAY_S, SHORTEST_STAY_S] = [0.8, 0.1];

/** The x at which a rising function reaches a goal, or the nearer end. */
/** @param {(x: number) => number} rising @param {number} goal @param {number[]} range */
function solve(rising, goal, [low, high]) {
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if (rising(middle) < goal) low = middle;
    else high = middle;
  }
  return high;
}

/** The whole of Play, from a frame to the end. @param {Run} run @param {number} from */
export function wholeRun(run, from) {
  const made = run.tape.count("f_trial", from);
  let end = from + 1;
  const over = () => run.tape.stops[end] && run.tape.count("f_trial", end) > made;
  while (end < run.length - 1 && !over()) end++;
  const first = reading(from, end);
  const left = WHOLE_S - first.reduce((sum, { stay }) => sum + stay, 0);
  return timed([...first, ...sweep(run, end, run.length - 1, left, run.length)]);
}

/** A part of a run: a few steps one by one, or many in a sweep. */
/** @param {Run} run @param {number} from @param {number} to */
export const stretch = (run, from, to) =>
  timed(to - from <= 16 ? reading(from, to) : sweep(run, from, to, 13, FEW_EVENTS));

/** @param {Omit<Beat, "at">[]} beats @returns {Beat[]} */
function timed(beats) {
  let at = 0;
  return beats.map((beat) => {
    at += beat.stay;
    return { ...beat, at: at - beat.stay };
  });
}

/** Every frame. In a long trial each stays a little less than the one before. */
/** @param {number} from @param {number} to */
function reading(from, to) {
  const stays = (/** @type {number} */ ratio) =>
    Array.from({ length: to - from }, (_, k) => READ_S * ratio ** k);
  const total = (/** @type {number} */ ratio) => stays(ratio).reduce((a, b) => a + b, 0);
  return stays(solve(total, MOST_READING_S, [0, 1])).map((stay, k) => ({
    index: from + k + 1,
    stay,
    read: stay > LONGEST_STAY_S,
  }));
}

/** The first frame of each kind of event that the run has not shown by `from`, rarest first. */
/** @param {Run} run @param {number} from @param {number} to */
function firstEvents({ payload, tape }, from, to) {
  /** @type {Map<string, {first: number, count: number}>} */
  const kinds = new Map();
  for (let at = 0; at < to; at++) {
    const { event } = payload.shots[tape.shots[at]];
    const kind = event && (kinds.get(event) ?? { first: at, count: 0 });
    if (kind) kinds.set(event, { ...kind, count: kind.count + 1 });
  }
  const unseen = [...kinds.values()].filter(({ first }) => first > from);
  return unseen.sort((a, b) => a.count - b.count).map(({ first }) => first);
}

/**
 * @param {Run} run @param {number} from @param {number} to @param {number} seconds
 * @param {number} most kinds of event to linger on
 */
function sweep(run, from, to, seconds, most) {
  const events = firstEvents(run, from, to).slice(0, most);
  events.sort((a, b) => a - b);
  const moving = Math.max(seconds - LINGER_S * events.length, LEAST_MOVING * seconds);
  const ramp = RAMP * moving;
  /** The frames passed by time t, if the speed grows e^growth-fold and then stays. */
  const passed = (/** @type {number} */ t, /** @type {number} */ growth) =>
    FIRST_FRAMES_A_SECOND *
    ((ramp / growth) * Math.expm1((growth * Math.min(t, ramp)) / ramp) +
      Math.exp(growth) * Math.max(0, t - ramp));
  const growth = solve((each) => passed(moving, each), to - from, [1e-6, 30]);

  /** @type {Omit<Beat, "at">[]} */
  const beats = [];
  for (let [index, t] = [from, 0]; index < to; ) {
    const stay = LONGEST_STAY_S * (SHORTEST_STAY_S / LONGEST_STAY_S) ** Math.min(1, t / ramp);
    t += stay;
    const due = Math.min(to, from + Math.round(passed(t, growth)));
    const next =
      due === to ? to : roundest(run, index, due, passed(t + 0.4, growth) - passed(t, growth));
    while (events[0] <= next) {
      [index] = events.splice(0, 1);
      beats.push({ index, stay: LINGER_S, read: true });
    }
    if (next > index) beats.push({ index: next, stay, read: false });
    else if (beats.length) beats[beats.length - 1].stay += stay;
    index = Math.max(index, next);
  }
  // Between two events, a single fast beat would only flash its words.
  return beats.filter(({ read }, k) => read || !(beats[k - 1]?.read && beats[k + 1]?.read));
}

/**
 * The latest frame up to `due` that ends the largest unit which is at most `reach` frames long.
 * It is `index` itself while the next such end is not yet due.
 * @param {Run} run @param {number} index @param {number} due @param {number} reach
 */
function roundest({ tape: { stops } }, index, due, reach) {
  for (const size of [2, 1]) {
    let [before, after] = [due, due + 1];
    while (before > 0 && stops[before] < size && due - before <= reach) before--;
    while (after < stops.length && stops[after] < size && after - due <= reach) after++;
    if (after - before <= reach) return Math.max(index, before);
  }
  return due;
}
