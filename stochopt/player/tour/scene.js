/** What the card says and offers. A stop's parts come in turn: question, change, play, outcome. */
/** @import { Frame } from "../core/run.js" */
/** @import { Tour } from "./tour.js" */
/** @import { Spans } from "./types.js" */
import { button, element } from "../draw/dom.js";
import { written } from "./card.js";
import { standing, underWay } from "./standing.js";

/**
 * `pending` is what a clicker does next; with none, it goes on to the next stop. It does
 * nothing in a scene that `holds`. `inSidebar` is for a task that the student is to do there.
 * @typedef {{words: HTMLElement[], actions: HTMLElement[], pending?: () => void,
 *   awaitsPlay?: boolean, asks?: boolean, holds?: boolean, inSidebar?: boolean}} Scene
 */

/** The answer was shown without a choice being made. */
export const REVEALED = -1;

/** @param {string} name @param {(Node | string)[]} children */
const line = (name, ...children) => element("p", { class: `so-${name}` }, ...children);
/** @param {Spans} spans @param {Frame | null | undefined} frame */
const says = (spans, frame) => line("says", ...written(spans, frame));

/** A scene with one thing to do. */
/** @param {HTMLElement[]} words @param {string} name @param {() => void} pending @returns {Scene} */
function doing(words, name, pending, leads = true) {
  const action = button(name, pending);
  action.classList.toggle("so-leads", leads);
  return { words, actions: [action], pending };
}

/** @param {Tour} tour @returns {Scene} */
export function sceneOf(tour) {
  const { stop, stage, news } = tour;
  if (!stop) return doing([says(news.plan.offer, null)], "Start the tour", () => tour.go(1));
  if (tour.awaited) return { words: [line("aside", "Making the run…")], actions: [], holds: true };
  const back = () => tour.go(tour.number);
  const now = standing(stop, news);
  const tries = Boolean(stop.tried) && now !== "tried" && underWay(stop, news);
  const left = now !== "here" && now !== "tried";
  if (!tries && (left || stage?.missing)) {
    const lacks = stage?.missing && `This run has no “${stage.missing}”.`;
    const aside = line("aside", lacks || "You have left the stop's settings, so it may not hold.");
    const words = now === "elsewhere" || lacks ? [aside] : [says(stop.text, stage?.first), aside];
    return doing(words, "Back to the stop", back);
  }
  const scene = question(tour, now === "tried") ?? task(tour, tries) ?? outcome(tour);
  if (stage?.strayed) scene.actions.push(button("Back to the stop", back));
  if (stop.evidence && !news.site) {
    const link = { href: stop.evidence, target: "_blank" };
    scene.actions.push(element("a", link, "Open these runs in the lab"));
  }
  return scene;
}

/** @param {Tour} tour @param {boolean} tried @returns {Scene | null} */
function question(tour, tried) {
  const { stop, stage, answer } = tour;
  const words = [says(stop.text, stage?.first)];
  if (answer !== null || tried) return null;
  if (stop.predicts)
    return { words, actions: [], asks: true, pending: () => stage?.player.transport.step(1) };
  if (!stop.choices.length) return null;
  const actions = stop.choices.map(({ text }, k) => {
    const choice = button("", () => tour.choose(k));
    choice.append(element("span", {}, ...written(text, stage?.first)));
    return choice;
  });
  words.push(line("asks", ...written(stop.question, stage?.first)));
  return { words, actions, asks: true, pending: () => tour.choose(REVEALED) };
}

/** @param {Tour} tour @param {boolean} tries @returns {Scene | null} */
function task(tour, tries) {
  const { stop, stage } = tour;
  const chosen = stop.choices[tour.answer ?? REVEALED];
  const words = [says(stop.text, stage?.first)];
  if (chosen) words.push(line("aside", "You said: ", ...written(chosen.text, stage?.first)));
  const inSidebar = !stop.conditions.every(([setting]) => stage?.sliders.has(setting));
  if (tries && (tour.news.site?.fixed || (inSidebar && tour.presents))) {
    words.push(line("asks", `The next step is to ${stop.task}.`));
    return doing(words, "Do it for me", () => tour.request("tried"));
  }
  if (tries) {
    words.push(line("asks", `Your turn${inSidebar ? ", in the sidebar" : ""}: ${stop.task}.`));
    return { ...doing(words, "Do it for me", () => tour.request("tried"), false), inSidebar };
  }
  if (!stage || !stop.to || tour.seen) return null;
  if (stage.player.transport.playing) return doing(words, "Skip ahead", () => stage.skip(), false);
  return { ...doing(words, "Watch", () => stage.play()), awaitsPlay: true };
}

/** @param {Tour} tour @returns {Scene} */
function outcome(tour) {
  const { stop, stage, news } = tour;
  const words = [...verdict(tour), ...(stop.after.length ? [says(stop.after, stage?.last)] : [])];
  const replaces = words.length && (stop.choices.length || stop.tried || stop.predicts);
  if (!replaces) words.unshift(says(stop.text, stage?.first));
  const leadsOn = tour.number === news.plan.stops.length && news.plan.next;
  /** @type {Scene} */
  const scene = leadsOn
    ? doing(words, `Next: ${news.plan.next} ›`, () => tour.request("next"))
    : { words, actions: [] };
  // In front of a room, one press too many must not open another chapter.
  scene.holds = Boolean(
    (leadsOn && tour.presents) || (stop.evidence && !news.evidence[stop.evidence]),
  );
  const href = tour.number === news.plan.stops.length && news.plan.exercise;
  if (href) scene.actions.push(element("a", { class: "so-button", href }, "✎ Write it yourself"));
  if (stop.to) scene.actions.push(button("Watch again", () => stage?.play()));
  return scene;
}

/** @param {Tour} tour */
function verdict({ stop, stage, answer }) {
  const right = stop.choices.find((each) => each.right);
  const chosen = stop.choices[answer ?? REVEALED];
  if (!right) return [];
  const told = says((chosen ?? right).reason, stage?.last);
  // A reason follows the choice that it is about.
  const truth = element("b", {}, " The answer: ", ...written(right.text, stage?.first), ". ");
  if (chosen && !chosen.right) told.append(truth);
  told.prepend(chosen ? element("b", {}, chosen.right ? "Right. " : "Not this time. ") : truth);
  told.dataset.verdict = `${chosen?.right ?? ""}`;
  return [told];
}
