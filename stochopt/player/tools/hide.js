/** Hide landscape: leaves only what the method has seen, which is the points it has evaluated. */
/** @import { Mark } from "../core/types.js" */
/** @import { Placed } from "../core/geometry.js" */
/** @import { Player } from "../shell/player.js" */
/** @import { Frame } from "../core/run.js" */

import { outlines } from "../core/geometry.js";
import { countBelow } from "../core/tape.js";
import { press, toggle } from "../draw/dom.js";

const MOST_POINTS = 3000;
/** The name under which a frame is given the size of each point. */
const SIZES = "#seen";
/** @type {Mark} */
const SEEN = {
  shape: "dots",
  refs: [],
  role: "past",
  weight: SIZES,
  opacity: 0.6,
  legend: "evaluated (better is bigger)",
};
const UNRANKED = { ...SEEN, weight: undefined, legend: "evaluated" };

/** @param {Mark} mark @param {Frame} frame */
function givesAway(mark, { run, shot }) {
  // A step with no line in the pseudo-code is the landscape's doing, not the method's.
  const ids = [...run.payload.unseen, ...(shot.line ? [] : shot.marks)];
  return mark.role === "optimum" || run.marks(ids).includes(mark);
}

/** A method's own cloud of evaluations would cover ours. @param {Mark} mark */
const isCloud = ({ shape, refs, legend }) =>
  shape === "dots" && (`${refs}`.startsWith("trial~") || legend === UNRANKED.legend);

/** @param {Player} player */
export function addHiding(player) {
  const { landscape } = player;
  /** @type {WeakMap<Frame, Placed[]>} */
  const known = new WeakMap();
  const bare = (/** @type {Frame} */ { run }) =>
    landscape.hidden || Boolean(run.backdrop?.withheld);
  const set = (/** @type {boolean} */ on) => {
    landscape.hidden = on;
    landscape.omits = (mark) =>
      isCloud(mark) ? bare(player.transport.frame) : on && givesAway(mark, player.transport.frame);
    for (const chart of [...player.charts, ...player.panes]) {
      chart.omits = (mark) =>
        on && (mark.when === "!hidden" || (!!mark.pane && givesAway(mark, player.transport.frame)));
    }
    if (on) landscape.showSolid(false);
    press(hide, on);
    player.legendFit.reset();
    player.restage();
  };
  const hide = toggle("Hide landscape", "Show only what the method has seen", set);
  player.controls.tools.append(hide);
  player.addEventListener("load", () => {
    hide.hidden = !player.run.shaded;
    if (hide.hidden) set(false);
  });
  landscape.extras.add(({ frame }) => {
    if (!bare(frame)) return [];
    if (!known.has(frame)) known.set(frame, evaluated(frame));
    return known.get(frame) ?? [];
  });
  return set;
}

/** The latest evaluations, sized by rank. @param {Frame} frame @returns {Placed[]} */
function evaluated(frame) {
  const [points, values] = ["trial", "f_trial"].map((name) => frame.get(`${name}~${MOST_POINTS}`));
  if (!points || !values) return [];
  const paths = outlines("dots", [points]);
  // Several objectives have no single order.
  if (values.shape.length > 1) return [{ mark: UNRANKED, paths, alpha: 1 }];
  const sorted = values.data.toSorted();
  const data = values.data.map((value) => 1 - (0.8 * countBelow(sorted, value)) / sorted.length);
  frame.known.set(SIZES, { data, shape: values.shape });
  return [{ mark: SEEN, paths, alpha: 1 }];
}
