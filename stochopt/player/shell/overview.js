/** What is happening to the search as a whole, for when its steps pass too fast to read. */
/** @import { Frame } from "../core/run.js" */
import { inPlane } from "../core/run.js";
import { number } from "../core/wording.js";

/** Where a method has no population, this many of its latest evaluations stand for one. */
const LATEST = 30;
const FEWEST_POINTS = 3;
/** The share of the points that is left out along each axis, so that a straggler does not count. */
const STRAYS = 0.2;
/** A title stays until it misses its test by this factor, or it would flicker at the border. */
const SLACK = 1.5;

/** @param {number} count */
const counted = (count) => count.toLocaleString("en");

/** The shortest interval that holds most of some numbers. @param {number[]} numbers */
function spanOfMost(numbers) {
  const sorted = Float64Array.from(numbers.filter(Number.isFinite)).sort();
  const strays = Math.floor(STRAYS * sorted.length);
  const spans = sorted
    .subarray(0, strays + 1)
    .map((low, k) => (sorted.at(k - strays - 1) ?? 0) - low);
  return spans.length ? Math.min(...spans) : Number.NaN;
}

/** Who the picture shows, and the share of the box's side that most of them cover. */
/** @param {Frame} frame */
function crowdOf(frame) {
  const { backdrop, box } = frame.run;
  const sets = ["points", `trial~${LATEST}`].map((ref) => backdrop && frame.get(ref));
  const [members, latest] = sets.map((each) => (each ? inPlane(each) : []));
  const xy = [members, latest].find(({ length }) => length >= 2 * FEWEST_POINTS) ?? [];
  const shares = [0, 1].map(
    (axis) => spanOfMost(xy.filter((_, k) => k % 2 === axis)) / (box[axis + 2] - box[axis]),
  );
  return { who: xy === members ? "points" : "latest points", spread: Math.max(...shares) };
}

/** The evaluation that gave the score its present value. @param {Frame} frame */
function lastChange({ run: { tape, payload }, index }) {
  const { values, clock } = tape.whole(payload.score.variable);
  let k = tape.count(payload.score.variable, index) - 1;
  while (k > 0 && values[k - 1].data[0] === values[k].data[0]) k--;
  return clock[k];
}

/** The evaluations at which the landscape has changed, which voids the best value. */
/** @param {Frame} frame */
function upheavals({ run: { tape }, index }) {
  const { values, clock } = tape.whole("f_best");
  return clock
    .slice(0, tape.count("f_best", index))
    .filter((_, k) => Number.isNaN(values[k].data[0]));
}

/** One digit changes seldom enough to be read. @param {number} spread */
const inWords = (spread) =>
  spread ? `span about ${number(+(100 * spread).toPrecision(1))}% of the box` : "coincide";

/**
 * A title and a sentence, true of this very frame. From one frame to the next the words stay
 * and only their figures move, so they can be read while the run races on.
 * @param {Frame} frame @param {string | null} shown the title that is on show
 */
export function overview(frame, shown) {
  const { run, evaluations } = frame;
  const { variable, name } = run.payload.score;
  const changes = upheavals(frame);
  if (changes.length) {
    const times = changes.length > 1 ? `${counted(changes.length)} times, last` : "once,";
    const told = `The landscape has changed ${times} at evaluation ${counted(changes.at(-1) ?? 0)}.`;
    return ["The ground moves", `${told} Each change puts the remembered values out of date.`];
  }
  const { who, spread } = crowdOf(frame);
  const since = Number.isFinite(frame.number(variable)) ? lastChange(frame) : Number.NaN;
  const gains = variable === "f_best";
  /** @type {[string, number][]} Each with a ratio that is below 1 when it applies. */
  const titles = Number.isNaN(spread)
    ? [[gains ? "Improving" : "Still changing", (1 - since / evaluations) / 0.3]]
    : [
        ["Spread widely", 0.45 / spread],
        ["Searching one small spot", spread / 0.01],
        ["Searching one region", 0],
      ];
  const applies = titles.find(([title, ratio]) => ratio < (title === shown ? SLACK : 1));
  const progress = Number.isNaN(since)
    ? "Nothing has been found yet."
    : `The ${name} last ${gains ? "improved" : "changed"} at evaluation ${counted(since)}.`;
  const where = spread >= 0 ? ` Most of the ${who} ${inWords(spread)}.` : "";
  return [applies?.[0] ?? "Searching on", progress + where];
}
