/** Who wins a race, in words. Nothing is said before the clock has reached it. */
/** @import { Finish } from "./types.js" */
import { digitsToTellApart, number } from "./wording.js";

/** @typedef {{letter: string, name: string, total: number, finish: Finish}} Runner */

/** @param {number} count */
export const counted = (count) => count.toLocaleString("en");

const LIST = new Intl.ListFormat("en-GB");

/** @param {Runner[]} runners */
const letters = (runners) => LIST.format(runners.map(({ letter }) => letter));

/** Those with the least of a measure. @param {Runner[]} runners @param {(finish: Finish) => number} measure */
function least(runners, measure) {
  const best = Math.min(...runners.map(({ finish }) => measure(finish)));
  return runners.filter(({ finish }) => measure(finish) === best);
}

/** @param {Runner[]} winners */
const headline = (winners) =>
  winners.length > 1 ? `${letters(winners)} tie.` : `${letters(winners)} wins: ${winners[0].name}.`;

/**
 * The first to find the optimum wins. Failing that, the best score does, and then the first to it.
 * @param {Runner[]} runners @param {number} clock @param {string} unit of the clock
 * @returns {{winners: Runner[], headline: string, reason: string}}
 */
export function standings(runners, clock, unit) {
  const { optimum, near, name, sign } = runners[0].finish;
  const over = runners.every(({ total }) => total <= clock);
  /** @param {number} count */
  const after = (count) => `after ${counted(count)} ${count === 1 ? unit.slice(0, -1) : unit}`;

  const arrival = (/** @type {Finish} */ { found }) => found ?? Number.POSITIVE_INFINITY;
  const arrived = runners.filter(({ finish }) => arrival(finish) <= clock);
  if (arrived.length) {
    const winners = least(arrived, arrival);
    const later = arrived
      .filter((runner) => !winners.includes(runner))
      .sort((a, b) => arrival(a.finish) - arrival(b.finish))
      .map(({ letter, finish }) => `${letter} after ${counted(arrival(finish))}`);
    const missing = runners.filter((runner) => over && !arrived.includes(runner));
    const first = `found the optimum ${after(arrival(winners[0].finish))}`;
    const each = [`${winners.length > 1 ? "They" : "It"} ${first}`, ...later];
    const finds = each.join(", ").replace(/, (?!.*, )/, ", and ");
    const misses = missing.length ? ` ${letters(missing)} did not.` : "";
    return { winners, headline: headline(winners), reason: `${finds}.${misses}` };
  }

  const measure =
    optimum === null ? `${sign > 0 ? "lowest" : "highest"} ${name}` : "smallest error";
  if (!over) {
    const within = near === null ? "reach" : `come within ${number(near)} of`;
    const reason =
      optimum === null
        ? `The ${measure} at the end wins.`
        : `The first to ${within} the optimum, ${number(optimum, near === null ? 9 : 6)}, wins.`;
    return { winners: [], headline: "", reason };
  }

  const scored = runners.filter(({ finish }) => finish.score !== null);
  if (!scored.length) {
    return { winners: [], headline: "No winner.", reason: "No contender found a valid answer." };
  }
  const scoreOf = (/** @type {Finish} */ { score }) => Number(score);
  const rank = (/** @type {Finish} */ finish) => (optimum === null ? sign : 1) * scoreOf(finish);
  const level = least(scored, rank);
  const winners = least(level, ({ since }) => since);
  const behind = scored.filter((runner) => !level.includes(runner));
  const [next] = least(behind, rank);
  const digits = digitsToTellApart([level[0], next ?? level[0]].map((r) => scoreOf(r.finish)));
  const best = `the ${measure}, ${number(scoreOf(level[0].finish), digits)}`;
  const against = next
    ? `, against ${number(scoreOf(next.finish), digits)} for ${next.letter}`
    : "";
  const sooner = `${letters(winners)} got there first, ${after(winners[0].finish.since)}`;
  const reason =
    level.length > winners.length
      ? `${letters(level)} share ${best}, but ${sooner}.`
      : `${winners.length > 1 ? "They have" : "It has"} ${best}${against}.`;
  const missed = optimum === null ? "" : " No one found the optimum.";
  return { winners, headline: headline(winners), reason: reason + missed };
}
