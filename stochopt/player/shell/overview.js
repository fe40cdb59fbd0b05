/** What is happening to the search as a whole, for when its steps pass too fast to read. */
/** @import { Frame } from "../core/run.js" */
import { boundsOf } from "../core/projection.js";
import { inPlane } from "../core/run.js";
import { digitsToTellApart, number } from "../core/wording.js";

const LATEST = 30;

/** The share of the box's side that the latest evaluations cover. @param {Frame} frame */
function spreadOf(frame) {
  const points = frame.run.backdrop && frame.evaluations >= LATEST && frame.get(`trial~${LATEST}`);
  const span = points && boundsOf([inPlane(points)]);
  const [x0, y0, x1, y1] = frame.run.box;
  if (!span) return Number.NaN;
  return Math.max((span.x1 - span.x0) / (x1 - x0), (span.y1 - span.y0) / (y1 - y0));
}

/**
 * A title and a sentence. It speaks of the past, so that it stays true while the run moves on.
 * @param {Frame} frame @param {Frame} earlier the frame that was last spoken of
 */
export function overview(frame, earlier) {
  const { tape, payload } = frame.run;
  const { variable, name: what, sign } = payload.score;
  const [before, now] = [earlier, frame].map((each) => sign * each.number(variable));
  const [was, is] = [before, now].map((f) => number(f, digitsToTellApart([before, now])));
  const [from, to] = [earlier, frame].map(({ index }) => tape.count("f_best", index));
  const forgot = tape.whole("f_best").values.slice(from, to);
  const changes = forgot.filter(({ data }) => Number.isNaN(data[0])).length;
  const after = `After ${frame.evaluations.toLocaleString("en")} ${payload.units[0]}`;
  if (changes) {
    const best = Number.isFinite(now) ? ` The best value since the latest change was ${is}.` : "";
    return ["The ground moves", `${after} the landscape had changed again.${best}`];
  }
  const spread = spreadOf(frame);
  let progress = `the ${what} was ${is}`;
  if (!Number.isFinite(now)) progress = "nothing had been found";
  else if (before === now && frame.evaluations > earlier.evaluations + 5)
    progress = `the ${what} was still ${is}`;
  else if (Number.isFinite(before) && before !== now)
    progress = `the ${what} had gone from ${was} to ${is}`;
  const share = number(100 * spread, 2);
  const where = spread >= 0 ? ` The latest ${LATEST} points spanned ${share}% of the box.` : "";
  let title = before === now ? "Searching on" : "Improving";
  if (spread > 0.4) title = "Searching widely";
  else if (spread < 0.01) title = "Searching one small spot";
  else if (spread < 0.8 * spreadOf(earlier)) title = "Closing in";
  return [title, `${after} ${progress}.${where}`];
}
