/** Finds a place in a run, by the same rules as `place.py`. */
/** @import { Run } from "./run.js" */

/** @typedef {{text: string, legs: [by: string, count: number, step: string][]}} Place */

/** @param {Run} run @param {string} name @returns {(index: number) => boolean} */
export function isStep({ payload, tape }, name) {
  const named = payload.shots.map(({ title, event, line }) =>
    [title, event, line].some((each) => each?.toLowerCase() === name),
  );
  return (index) => named[tape.shots[index]];
}

/** The frame, or null if the run has no such place beyond frame `after`. */
/** @param {Run} run @param {Place} place */
export function find(run, { legs }, after = -1) {
  let at = after;
  for (const [by, count, step] of legs) {
    if (by === "step") {
      const wanted = isStep(run, step);
      for (let left = count; left && ++at < run.length; ) left -= Number(wanted(at));
    } else if (by === "evaluation" || by === "generation") {
      let high = run.length;
      for (at = 0; at < high; ) {
        const middle = (at + high) >> 1;
        if (run.frame(middle).number(by === "evaluation" ? "nfe" : by) < count) at = middle + 1;
        else high = middle;
      }
    } else at = { frame: count, end: run.length - 1, before: at - 1 }[by] ?? -1;
    if (at < 0 || at >= run.length) return null;
  }
  return at > after ? at : null;
}

/** How a tour would name a frame. @param {Run} run @param {number} index */
export function nameOf(run, index) {
  if (index === 0 || index === run.length - 1) return index ? "end" : "start";
  const { title, line } = run.frame(index).shot;
  const name = /[{"]/.test(title) ? line : title;
  if (!name) return `frame ${index}`;
  const wanted = isStep(run, name.toLowerCase());
  let count = 0;
  for (let at = 0; at <= index; at++) count += Number(wanted(at));
  return `"${name}"${count > 1 ? ` #${count}` : ""}`;
}
