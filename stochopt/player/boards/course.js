/** The path through the course, with what this browser has finished. */
/** @import { PlotlyLoader } from "./board.js" */
/** @import { Frame, Run } from "../core/run.js" */
import { element, part } from "../draw/dom.js";
import { Theme } from "../draw/theme.js";
import { progress } from "../tour/progress.js";
import { ChartView } from "../views/chart.js";
import { Landscape } from "../views/landscape.js";
import { Board } from "./board.js";

/**
 * A step is a page or a lecturer's tour, and progress is kept under its `key`. The stops of such a
 * tour may lie on several pages, which `stops` names.
 * @typedef {{key: string, link: string, title: string, blurb: string, tour: boolean,
 *   stops: string[] | null, picture?: {run: number, frame: number} | null}} Step
 * @typedef {{id: string, kind: keyof typeof KINDS, text: string, link: string}} Assignment
 * A week that is called as its only page has no `title`.
 * @typedef {{title: string | null, steps: Step[], assignments: Assignment[]}} Week
 */

const KINDS = { tune: "Tune", exercise: "Exercise", experiment: "Experiment" };
const BADGES = /** @type {const} */ ([
  ["tours", "✓", "tour finished"],
  ["challenges", "★", "challenge solved"],
  ["exercises", "✎", "exercise passed"],
]);

/** @param {string} sign @param {string} name */
const badge = (sign, name) =>
  element("span", { class: "so-badge", role: "img", "aria-label": name, title: name }, sign);

export class Course extends Board {
  /**
   * @param {Run[]} runs @param {{weeks: Week[], further: Step[], suffix?: string}} details
   * @param {PlotlyLoader} plotly
   */
  constructor(runs, { weeks, further, suffix = "" }, plotly) {
    super("course", runs[0].payload, plotly);
    this.runs = runs;
    /** What follows a page's name in its address. */
    this.suffix = suffix;
    this.done = progress();
    /** @type {Map<Landscape | ChartView, Frame>} */
    this.pictures = new Map();
    this.root.ariaLabel = "The course";
    this.root.append(
      ...this.#standing(weeks, further),
      element("ol", { class: "so-weeks" }, ...weeks.map((week) => this.#week(week))),
    );
    if (further.length) {
      const summary = element("summary", {}, "Further topics");
      const cards = part("steps", ...further.map((step) => this.#card(step)));
      this.root.append(element("details", { class: "so-further" }, summary, cards));
    }
    this.sizeWatcher.observe(this.root);
  }

  /** @param {Week} week */
  #week({ title, steps, assignments }) {
    const tasks = assignments.map(({ id, kind, text, link }) => {
      const done = this.done.assignments.includes(id) ? [badge("✓", "hand-in saved")] : [];
      return this.#link(
        link,
        element("span", {}, element("b", {}, KINDS[kind], ...done), " ", text),
      );
    });
    /** @type {HTMLElement[]} */
    const cards = steps.map((step) => this.#card(step, title ? "b" : "h2"));
    if (tasks.length) cards.push(part("tasks", ...tasks));
    const heading = title ? [element("h2", {}, title)] : [];
    return element("li", {}, ...heading, part("steps", ...cards));
  }

  /** @param {Step} step @param {"b" | "h2"} tag */
  #card({ key, link, title, blurb, picture }, tag = "b") {
    const badges = BADGES.filter(([list]) => this.done[list].includes(key));
    const name = element(tag, {}, title, ...badges.map(([, sign, words]) => badge(sign, words)));
    const card = this.#link(link, element("div", {}, name, blurb));
    if (picture) {
      const run = this.runs[picture.run];
      const view = run.telling ? new ChartView("") : new Landscape(true);
      view.root.ariaHidden = "true";
      this.pictures.set(view, run.frame((picture.frame + run.length) % run.length));
      card.prepend(view.root);
    }
    return card;
  }

  /** A real link, which a plain click follows without loading the app again. */
  /** @param {string} address @param {(Node | string)[]} children */
  #link(address, ...children) {
    const href = address.replace(/\?|$/, `${this.suffix}$&`);
    const link = element("a", { href }, ...children);
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.choose(href);
    });
    return link;
  }

  /** Nothing for a newcomer. @param {Week[]} weeks @param {Step[]} further */
  #standing(weeks, further) {
    const { tours, assignments, last } = this.done;
    const steps = new Map(weeks.flatMap((week) => week.steps).map((step) => [step.key, step]));
    const toured = [...steps.values()].filter((step) => step.tour);
    const ids = weeks.flatMap((week) => week.assignments).map(({ id }) => id);
    /** @param {string[]} all @param {string[]} done @param {string} what */
    const share = (all, done, what) => {
      const count = all.filter((key) => done.includes(key)).length;
      return count ? [`${count} of ${all.length} ${what}`] : [];
    };
    const keys = toured.map(({ key }) => key);
    const words = [
      ...share(keys, tours, "tours finished"),
      ...share(ids, assignments, "hand-ins saved"),
    ].join(" · ");
    const begun = [...toured, ...further].find(({ key }) => key === last?.chapter);
    const after = keys.indexOf(tours.at(-1) ?? "");
    const open = [...toured.slice(after + 1), ...toured].find(({ key }) => !tours.includes(key));
    const next = begun ?? (words ? open : null);
    if (!next) return words ? [part("standing", words)] : [];
    const link = this.#link(atStop(next, (begun && last?.stop) || 1), `Continue: ${next.title} ›`);
    return [part("standing", element("span", {}, words), link)];
  }

  /** @param {number} now */
  draw(now) {
    for (const [view, frame] of this.pictures) {
      const theme = new Theme(view.root, this.payload); // marks in proportion to a thumbnail
      if (view instanceof Landscape) {
        view.reset();
        const pace = { now, theme, close: false, hurried: false, glide: false };
        view.draw({ frame, from: null, t: 1 }, pace);
      } else if (frame.run.telling) {
        view.surface.measure();
        view.draw({ ...frame.run.telling, axes: false }, frame, theme, false);
      }
    }
    return false;
  }
}

/** @param {Step} step @param {number} stop */
function atStop({ link, stops }, stop) {
  const [page, query] = link.split("?");
  const keys = new URLSearchParams(query);
  keys.set("tour", `${stop}`);
  return `${stops?.[stop - 1] ?? page}?${keys}`;
}
