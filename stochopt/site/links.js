/** A page's address, and the recorded view that it may stand for. */
/** @import { Query } from "../player/tour/types.js" */
/** @import { Bar, View } from "./types.js" */

import { PACES } from "../player/core/transport.js";

const TOUR_KEYS = ["tour", "of"];

/** @param {string} search @returns {Bar} */
export function barOf(search) {
  const link = new URLSearchParams(search);
  return Object.fromEntries([...link.keys()].map((key) => [key, link.getAll(key)]));
}

/** @param {Bar} bar @param {boolean} ofTheTour */
const partOf = (bar, ofTheTour) =>
  Object.entries(bar).filter(([key]) => TOUR_KEYS.includes(key) === ofTheTour);

/** The tour writes its stop into the address itself. @param {Bar} bar @returns {Bar} */
export const withTour = (bar) =>
  Object.fromEntries([...partOf(bar, false), ...partOf(barOf(location.search), true)]);

/** @param {Query} a @param {Query} [b] */
export const isSame = (a, b) =>
  Boolean(b) && Object.keys({ ...a, ...b }).every((key) => a[key] === b?.[key]);

/**
 * Only Python knows what any other link means.
 * @param {View[]} views @param {Bar} bar @param {Query | null} implied @returns {View | undefined}
 */
export function recordedFor(views, bar, implied) {
  const given = Object.fromEntries(partOf(bar, false).map(([key, texts]) => [key, `${texts}`]));
  const { frame = "0", stepping, ...settings } = given;
  const wanted = Object.keys(settings).length ? settings : (implied ?? {});
  const { method } = views[0].query;
  const view = views.find(
    ({ query, short }) => isSame(wanted, short) || isSame({ method, ...wanted }, query),
  );
  const pace = stepping ? PACES.indexOf(stepping) : null;
  if (!view || pace === -1 || !/^\d+$/.test(frame)) return undefined;
  return { ...view, frame: Number(frame), pace };
}
