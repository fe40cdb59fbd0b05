/**
 * A page with runs. It keeps the state that the server keeps in the app, and lets Python turn that
 * state and the student's edits into the next view. Some views are recorded, and need no Python.
 */
/** @import { Tabs } from "./tabs.js" */
/** @import { Answer, Bar, Data, View } from "./types.js" */
import { Stopped } from "../browser/sandbox.js";
import { save } from "../browser/workbench/files.js";
import { element, setText } from "../player/draw/dom.js";
import { Elements } from "./elements.js";
import { Engine } from "./engine.js";
import { Guide } from "./guide.js";
import { barOf, recordedFor, withTour } from "./links.js";
import { Stage } from "./stage.js";

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const LIVE_TABS = ["Challenge", "Source", "Export"];
const PRESET = "setting_preset";
const LASTING = "stochopt.typed";
const NOT_HERE = "The link's settings were not recorded for this site, so this is the opening run.";

export class LessonPage {
  /** @param {Data} data @param {Tabs} tabs */
  constructor(data, tabs) {
    this.data = data;
    /** @type {Bar} */
    this.bar = barOf(location.search);
    /** @type {View["visit"]} */
    this.visit = {};
    /** @type {View | undefined} The one on show. */
    this.view = undefined;
    /** @type {{key: string, value: unknown, waiting?: string}[]} Those not yet on show. */
    this.edits = [];
    /** Whether Python is to be asked, with or without edits. */
    this.wanted = false;
    this.asking = false;
    /** Counts the recorded views, each of which makes an answer on its way useless. */
    this.jumps = 0;
    this.drawing = Promise.resolve();
    /** @type {Engine | null} */
    this.engine = null;
    /** Why no run can be made here, if so. */
    this.lack = data.python ? "" : data.lack;

    const edit = this.edit.bind(this);
    const isPending = (/** @type {string} */ key) => this.edits.some((each) => each.key === key);
    this.stage = new Stage(byId("stage"), edit, isPending);
    this.sidebar = new Elements(byId("settings"), edit, isPending);
    this.messages = new Elements(byId("messages"), edit);
    this.tabs = Object.assign(tabs, { onOpen: () => this.#openTab() });
    /** @type {Map<HTMLElement, Elements>} */
    this.liveTabs = new Map();
    this.guide = new Guide(data, byId("card"), (view) => this.jump(view));
    this.#follow();
  }

  async #follow() {
    const recorded = recordedFor(this.data.views, this.bar, this.guide.implied);
    if (recorded) await this.#draw(recorded);
    else if (this.lack) await this.#giveUp(this.lack);
    else {
      this.tabs.show(this.data.views[0].query.method);
      byId("stage").append(element("p", { class: "site-waiting" }, "Making this link's run…"));
    }
    if (!this.data.python) return;
    this.#openTab();
    // The first picture comes first.
    if (recorded) await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    const starting = (/** @type {number} */ share) =>
      this.#say(`Starting Python… ${Math.round(100 * share)}%`);
    starting(0);
    this.engine = new Engine(this.data.python, starting);
    this.#ask();
  }

  /** @param {string} key @param {unknown} [value] none for a button @param {string} [waiting] */
  edit(key, value, waiting) {
    const preset = key === PRESET && this.data.views.find(({ visit }) => visit.preset === value);
    if (preset) return this.jump(preset);
    if (this.lack) return this.#showSidebar();
    if (value !== undefined && key !== "pick" && this.edits.at(-1)?.key === key) this.edits.pop();
    this.edits.push({ key, value, waiting });
    this.#ask();
  }

  /** Goes to a recorded view, whatever was under way. @param {View} view */
  jump(view) {
    this.jumps++;
    this.edits = [];
    this.visit = { ...this.visit, draft: {}, faults: {}, refusal: {}, ...view.visit };
    this.bar = view.bar;
    this.engine?.overtake();
    this.#draw(view, {}, true).then(() => this.#openTab());
  }

  get #liveTab() {
    const title = this.tabs.open.ariaLabel ?? "";
    return !this.lack && LIVE_TABS.includes(title) ? title : null;
  }

  #openTab() {
    const section = this.tabs.open;
    if (!this.#liveTab) return;
    if (!this.liveTabs.has(section)) {
      section.querySelector(".site-note")?.remove();
      section.append(element("p", { class: "site-note" }, "Python is starting…"));
      this.liveTabs.set(section, new Elements(section, this.edit.bind(this)));
    }
    this.#ask();
  }

  async #ask() {
    const { engine } = this;
    this.wanted = true;
    if (this.asking || !engine) return engine?.overtake();
    this.asking = true;
    document.body.ariaBusy = "true";
    while (this.wanted) {
      try {
        await engine.ready;
      } catch (error) {
        await this.#giveUp(`This browser could not start Python. ${messageOf(error)}`);
        break;
      }
      await this.drawing;
      this.wanted = false;
      await this.#askOnce(engine);
    }
    this.asking = false;
    document.body.ariaBusy = "false";
    this.#say("");
  }

  /** @param {Engine} engine */
  async #askOnce(engine) {
    const { jumps, data, bar, visit } = this;
    const sent = [...this.edits];
    this.#say("");
    const slow = sent.find(({ waiting }) => waiting)?.waiting ?? "Making the run…";
    const timer = setTimeout(() => this.#say(sent.length ? slow : ""), 300);
    try {
      const { view, runs } = await engine.ask({
        slug: data.chapter,
        bar: withTour(bar),
        visit,
        lasting: JSON.parse(kept(LASTING) ?? "{}"),
        implied: this.guide.implied,
        tab: this.#liveTab,
        assignments: data.assignments,
        recorded: data.views.map(({ name }) => name),
        has: [...this.stage.runs.keys()],
        edits: sent.map(({ key, value }) => [key, value ?? null]),
      });
      if (jumps !== this.jumps) return;
      const restart = view.visit.restart !== visit.restart;
      this.edits = this.edits.filter((each) => !sent.includes(each));
      Object.assign(this, { visit: view.visit, bar: view.bar });
      kept(LASTING, JSON.stringify(view.lasting));
      for (const { name, text } of view.files ?? []) save(name, text);
      await this.#draw(view, runs, restart, sent.length > 0);
    } catch (error) {
      if (error instanceof Stopped) this.wanted = true;
      else {
        this.edits = this.edits.filter((each) => !sent.includes(each));
        this.#showSidebar();
        this.#tell(`That run could not be made. ${messageOf(error)}`);
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** @param {View} view @param {Answer["runs"]} runs */
  #draw(view, runs = {}, restart = false, moves = restart) {
    const draw = async () => {
      const staged = view.stage ?? this.data.views.find(({ name }) => name === view.name)?.stage;
      if (staged) await this.stage.show(staged, view, runs, restart);
      else document.querySelector(".site-waiting")?.remove();
      this.view = view;
      // The settings that a stop implies are to stay once the tour is left.
      if (this.guide.implied && !this.bar.seed)
        this.bar = { ...this.bar, ...barOf(`${new URLSearchParams(view.query)}`) };
      if (moves) this.#address();
      this.#showSidebar();
      this.messages.show(view.messages);
      this.tabs.show(view.query.method);
      const { tab } = view;
      if (tab?.title === this.#liveTab)
        this.liveTabs.get(this.tabs.open)?.show(tab?.elements ?? []);
      this.guide.hear(view.query, this.stage.mounted, Boolean(this.lack));
    };
    this.drawing = this.drawing.then(draw).catch((error) => this.#tell(messageOf(error)));
    return this.drawing;
  }

  #address() {
    const pairs = Object.entries(withTour(this.bar)).flatMap(([key, texts]) =>
      texts.map((text) => [key, text]),
    );
    // Safari refuses more than a hundred of these in ten seconds, as in a long drag.
    try {
      history.replaceState(null, "", `?${new URLSearchParams(pairs)}`);
    } catch {}
  }

  #showSidebar() {
    const { lack, view, data } = this;
    const titles = data.views.flatMap(({ visit }) => visit.preset ?? []);
    const choices = titles.map((title) => [title, title]);
    // Without Python no menu leads to another family's presets, so all are offered.
    const shown = view?.sidebar.map((e) => (lack && e.key === PRESET ? { ...e, choices } : e));
    this.sidebar.show(shown?.filter(({ type }) => !lack || type !== "Link") ?? []);
    this.stage.mounted?.tools?.sliders.show((!lack && view?.sliders) || []);
    if (!lack) return;
    const inputs = this.sidebar.root.querySelectorAll("input, select, button:not([title=Help])");
    for (const input of inputs) input.toggleAttribute("disabled", input.id !== PRESET);
    const app = element("a", { href: "app.html" }, "The app");
    const words = [`${lack} The presets and the tour are recorded. `, app, " makes any run."];
    byId("lack").replaceChildren(element("p", { class: "site-note" }, ...words));
  }

  /** @param {string} lack */
  async #giveUp(lack) {
    Object.assign(this, { lack, edits: [], wanted: false });
    for (const { root } of this.liveTabs.values())
      root.querySelector(".site-note")?.replaceChildren(lack);
    const isBlank = !this.view;
    await this.#draw(this.view ?? this.data.views[0]);
    if (isBlank) this.#tell(NOT_HERE);
  }

  /** @param {string} text */
  #tell(text) {
    this.messages.show([{ type: "Words", look: "error", html: element("p", {}, text).outerHTML }]);
  }

  /** @param {string} text */
  #say(text) {
    setText(byId("status"), text);
  }

  /** After a change of theme. */
  refresh() {
    this.stage.refresh();
    this.guide.refresh();
  }
}

/** Of a traceback, the last line. @param {any} error */
const messageOf = (error) => `${error?.message ?? error}`.trim().split("\n").at(-1) ?? "";

/** What this tab keeps from page to page, if it may. @param {string} key @param {string} [text] */
function kept(key, text) {
  try {
    if (text) sessionStorage.setItem(key, text);
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}
