/** The map of the course, with what this browser has finished. */
/** @import { PlotlyLoader } from "./board.js" */
/** @import { Run } from "../core/run.js" */
import { element, part } from "../draw/dom.js";
import { Theme } from "../draw/theme.js";
import { progress } from "../tour/progress.js";
import { ChartView } from "../views/chart.js";
import { Landscape } from "../views/landscape.js";
import { Board } from "./board.js";

/**
 * @typedef {{slug: string, title: string, blurb: string, part: string, frame: number,
 *   tour: boolean, challenge: boolean, exercise: boolean}} Page
 */

export class Course extends Board {
  /** @param {Run[]} runs @param {{pages: Page[], suffix?: string}} details @param {PlotlyLoader} plotly */
  constructor(runs, { pages, suffix = "" }, plotly) {
    super("course", runs[0].payload, plotly);
    /** What follows a page's name in its address. */
    this.suffix = suffix;
    this.frames = runs.map((run, k) => run.frame((pages[k].frame + run.length) % run.length));
    this.maps = runs.map((run) => (run.telling ? new ChartView("") : new Landscape(true)));
    const done = progress();
    /** @type {Map<string, HTMLElement>} */
    const rows = new Map();
    for (const [k, page] of pages.entries()) {
      const badge = (/** @type {string[]} */ among, /** @type {string} */ name, sign = "✓") =>
        among.includes(page.slug)
          ? [element("span", { role: "img", "aria-label": name, title: name }, sign)]
          : [];
      const badges = [
        ...badge(done.tours, "tour finished"),
        ...badge(done.challenges, "challenge solved", "★"),
        ...badge(done.exercises, "exercise passed", "✎"),
      ];
      this.maps[k].root.ariaHidden = "true";
      const tile = this.#link(
        page.slug + suffix,
        this.maps[k].root,
        page.title,
        part("badges", ...badges),
      );
      tile.title = page.blurb;
      if (!rows.has(page.part)) rows.set(page.part, part("tiles", element("h2", {}, page.part)));
      rows.get(page.part)?.append(tile);
    }
    this.root.ariaLabel = "The course";
    this.root.append(this.#standing(pages), ...rows.values());
    this.sizeWatcher.observe(this.root);
  }

  /** A real link, which a plain click follows without loading the app again. */
  /** @param {string} href @param {(Node | string)[]} children */
  #link(href, ...children) {
    const link = element("a", { href }, ...children);
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.choose(href);
    });
    return link;
  }

  /** @param {Page[]} pages */
  #standing(pages) {
    const { tours, challenges, exercises, last } = progress();
    const [toured, posed] = [pages.filter((p) => p.tour), pages.filter((p) => p.challenge)];
    const share = (/** @type {Page[]} */ all, /** @type {string[]} */ done) =>
      `${all.filter(({ slug }) => done.includes(slug)).length} of ${all.length}`;
    const solved = posed.length ? ` · ★ ${share(posed, challenges)} challenges solved` : "";
    const set = pages.filter((p) => p.exercise);
    const written = ` · ✎ ${share(set, exercises)} exercises passed`;
    const words = `✓ ${share(toured, tours)} tours finished${solved}${written}`;
    const begun = toured.find(({ slug }) => slug === last?.chapter);
    const after = toured.findIndex(({ slug }) => slug === tours.at(-1));
    const open = [...toured.slice(after + 1), ...toured].find(({ slug }) => !tours.includes(slug));
    const next = begun ?? (tours.length ? open : null);
    const link =
      next &&
      this.#link(
        `${next.slug}${this.suffix}?tour=${begun ? last?.stop : 1}`,
        `Continue: ${next.title} ›`,
      );
    return part("standing", element("span", {}, words), ...(link ? [link] : []));
  }

  /** @param {number} now */
  draw(now) {
    for (const [k, map] of this.maps.entries()) {
      const frame = this.frames[k];
      const theme = new Theme(map.root, this.payload); // marks in proportion to a thumbnail
      if (map instanceof Landscape) {
        map.reset();
        const pace = { now, theme, close: false, hurried: false, glide: false };
        map.draw({ frame, from: null, t: 1 }, pace);
      } else if (frame.run.telling) {
        map.surface.measure();
        map.draw({ ...frame.run.telling, axes: false }, frame, theme, false);
      }
    }
    return false;
  }
}
