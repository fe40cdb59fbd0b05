/** The page Write it: an editor, a Python in a sandbox, and the player as a debugger. */
/** @import { Player } from "../../player/shell/player.js" */
/** @import { Config, Finding, Host, Mistake, Sheet, Verdict } from "./types.js" */
import { button, element, part, press, setText } from "../../player/draw/dom.js";
import { modeOf, note, Run } from "../../player/index.js";
import { progress } from "../../player/tour/progress.js";
import { Pythons, TooSlow } from "../pythons.js";
import { Stopped } from "../sandbox.js";
import { mountDebugger } from "./debugger.js";
import { Editor } from "./editor.js";
import { codeInLink, fileButtons, save } from "./files.js";
import { Messages } from "./messages.js";
import { Settings } from "./settings.js";
import { Task } from "./task.js";

export { loadPlotly } from "../../player/index.js";

/** The share of the wait that goes to getting the files, and not to starting Python. */
const FETCHING = 0.3;
const UNKEPT = "This browser does not keep your code. Save it as a file before you leave.";
const LENT = "This is the code of a hand-in. Your own is kept, and edits here are not.";

export class Workbench {
  /** @param {Config} config @param {Host} host */
  constructor(config, host) {
    this.config = config;
    this.host = host;
    this.lifetime = new AbortController();
    this.editor = new Editor();
    this.task = new Task();
    this.settings = new Settings(config);
    this.messages = new Messages();
    /** @type {Player | null} */
    this.player = null;
    /** @type {{code: string, sheet: Sheet} | null} What the picture is of. */
    this.shown = null;
    /** @type {(() => Promise<void>) | null} The job to do once the present one is over. */
    this.next = null;
    this.busy = false;

    this.menu = element("select", { class: "so-button", "aria-label": "Exercise" });
    this.tabs = [
      button("Task", () => this.#view(false)),
      button("Picture", () => this.#view(true)),
    ];
    this.buttons = {
      run: button("Run", () => this.#do("Running…", () => this.#run())),
      check: button("Check", () => this.#do("Checking…", () => this.#check())),
      stop: button("Stop", () => this.#stop()),
    };
    this.buttons.run.classList.add("so-play");
    this.buttons.run.title = "Run your code on the landscape (Ctrl+Enter)";
    this.buttons.check.title = "Try whether your code is this method";
    this.meter = element("progress", { "aria-label": "Python is loading", value: 0 });
    this.status = element("span", { class: "so-status", "aria-live": "polite" });
    const files = fileButtons(
      this.editor,
      config.mostBytes,
      () => this.sheet,
      (message) => {
        this.#clear();
        this.messages.mistake(message);
      },
    );
    this.parts = [
      part("chooser", this.menu, ...this.tabs),
      this.task.root,
      part("actions", ...Object.values(this.buttons), this.meter, this.status, files),
      this.editor.root,
      this.messages.root,
    ];
    /** It stands in for the player until there is a run. */
    this.grid = part("desk", ...this.parts);
    this.root = part("bench", this.grid);
    this.#listen();
    this.pythons = this.#startPython();
    this.opened = this.#openEditor();
    this.#tell("Python is loading…");
  }

  get sheet() {
    return this.settings.sheet;
  }

  #listen() {
    this.menu.addEventListener("change", () => {
      history.replaceState(history.state, "", location.search); // away from a hand-in's code
      this.open(new URLSearchParams({ exercise: this.menu.value }));
    });
    this.settings.handing.addEventListener("submit", () =>
      this.#do("Checking…", () => this.#handIn()),
    );
    this.settings.addEventListener("change", () => {
      if (this.shown?.sheet === this.sheet) this.#do("Running…", () => this.#run());
    });
    this.editor.addEventListener("edit", () => {
      this.editor.mark("mistake", null);
      this.#markLine();
      this.messages.root.classList.add("so-stale");
      this.settings.handing.withdraw();
    });
    this.editor.addEventListener("unkept", () => this.messages.notes([UNKEPT]), { once: true });
  }

  async #openEditor() {
    this.editor.start(
      await this.host.editor(),
      () => this.buttons.run.click(),
      this.lifetime.signal,
    );
    const handedIn = await codeInLink(location.hash);
    this.open(new URLSearchParams(location.search));
    if (handedIn === null) return;
    this.editor.lend(handedIn);
    this.buttons.run.click();
  }

  async #startPython() {
    const reached = (/** @type {number} */ share) => Object.assign(this.meter, { value: share });
    const packs = await this.host.packs((share) => reached(FETCHING * share));
    this.lifetime.signal.throwIfAborted();
    const parts = { script: this.config.worker, packs };
    const pythons = new Pythons(parts, this.config.seconds, (s) =>
      reached(FETCHING + (1 - FETCHING) * s),
    );
    this.lifetime.signal.addEventListener("abort", () => pythons.destroy());
    await pythons.ready;
    return pythons;
  }

  /** Shows the outcome of loading. */
  async load() {
    try {
      await Promise.all([this.opened, this.pythons]);
      this.root.dataset.ready = "";
      if (!this.busy) this.#tell("");
    } catch (error) {
      this.#tell("");
      this.messages.mistake(
        `Python could not start in this browser. Reload to try again. (${error})`,
      );
    }
    this.meter.hidden = true;
  }

  /** @param {URLSearchParams} query */
  open(query) {
    const { sheets } = this.config;
    const named = query.get("exercise")?.toLowerCase().replace("_", "-");
    const found = sheets.find(({ id }) => id === named);
    const sheet = found ?? sheets[0];
    if (this.busy) this.#stop();
    this.settings.open(sheet, query);
    this.editor.open(sheet.id, sheet.skeleton);
    this.messages.clear();
    this.root.dataset.finding = "";
    if (!this.busy && "ready" in this.root.dataset) this.#tell("");
    if (named && !found)
      this.messages.notes([`There is no exercise “${named}”. This is the first.`]);
    if (query.has("assignment") && !this.settings.handing.assignment)
      this.messages.notes(["This course has no such assignment, so there is nothing to hand in."]);
    this.buttons.check.hidden = !sheet.answer;
    this.player?.transport.set({ playing: false });
    this.#listSheets();
    this.#view(false);
    this.#markLine();
  }

  #listSheets() {
    const done = (/** @type {Sheet} */ { chapter }) => progress().exercises.includes(chapter ?? "");
    const entry = (/** @type {Sheet} */ each) =>
      element("option", { value: each.id }, each.title + (done(each) ? " ✓" : ""));
    this.menu.replaceChildren(...this.config.sheets.map(entry));
    this.menu.value = this.sheet.id;
    this.task.show(this.sheet, done(this.sheet), this.settings.handing.assignment?.text);
  }

  /** @param {boolean} picture or else the task */
  #view(picture) {
    const current = this.shown?.sheet === this.sheet;
    this.task.root.hidden = picture;
    this.root.classList.toggle("so-pictured", picture);
    this.root.classList.toggle("so-ran", current);
    this.tabs[1].disabled = !current;
    for (const [k, tab] of this.tabs.entries()) press(tab, Boolean(k) === picture);
  }

  /** @param {string} status */
  #tell(status) {
    setText(this.status, status);
    this.buttons.stop.disabled = !this.busy;
    this.root.dataset.busy = `${this.busy}`;
  }

  /** One job at a time, and of those that wait only the newest. */
  /** @param {string} status @param {() => Promise<unknown>} job */
  async #do(status, job) {
    this.next = async () => {
      this.#tell("ready" in this.root.dataset ? status : "Python is loading…");
      await this.opened;
      await job();
    };
    if (this.busy) return;
    this.busy = true;
    let outcome = "";
    for (let work = this.#take(); work; work = this.#take()) {
      try {
        outcome = "";
        await work();
      } catch (error) {
        if (error instanceof Stopped) outcome = "Stopped.";
        else this.#failed(error);
      }
    }
    this.busy = false;
    this.#tell(outcome || (this.root.dataset.finding ? "This is the check's own run." : ""));
  }

  /** @param {unknown} error */
  #failed(error) {
    if (error instanceof Stopped) throw error;
    const cause = `${error}`.trim().split("\n").pop();
    const broken = `Python broke down, and starts afresh. ${cause}`;
    this.messages.mistake(error instanceof TooSlow ? this.config.tooSlow : broken);
  }

  #take() {
    const { next } = this;
    this.next = null;
    return next;
  }

  #stop() {
    this.next = null;
    this.pythons.then(
      (pythons) => pythons.stop(),
      () => {},
    );
  }

  /** Sends the code with a request, and returns both. @param {object} request */
  async #ask(request, code = this.editor.text) {
    const { sheet } = this;
    const printed = (/** @type {string} */ text) =>
      "evaluation" in request || this.messages.print(text);
    const answer = await (await this.pythons).run(
      { ...request, code, exercise: sheet.id },
      printed,
    );
    if (sheet !== this.sheet) throw new Stopped();
    return { answer, code };
  }

  #clear() {
    this.messages.clear();
    this.messages.root.classList.remove("so-stale");
    this.editor.mark("mistake", null);
    if (!this.editor.sheet) this.messages.notes([LENT]);
  }

  async #run() {
    this.#clear();
    const { answer, code } = await this.#ask({ call: "run", ...this.settings.request });
    if (answer.run) await this.#play(answer.run, code, null);
    if (answer.run && answer.mistake) this.player?.transport.seek(this.player.run.length - 2);
    if (answer.refusal) this.messages.mistake(answer.refusal);
    if (answer.mistake) this.messages.mistake(this.#locate(answer.mistake));
    this.messages.notes(answer.notes);
  }

  async #check(code = this.editor.text) {
    this.#clear();
    const { sheet } = this;
    const { answer } = await this.#ask({ call: "observe" }, code);
    const request = {
      call: "verdict",
      exercise: sheet.id,
      runs: answer.runs,
      mistake: answer.mistake,
    };
    /** @type {Verdict & {refusal?: string}} */
    const verdict = await (await this.pythons).judge(request);
    if (sheet !== this.sheet) throw new Stopped();
    if (verdict.refusal) throw new Error(verdict.refusal);
    for (const finding of verdict.findings) finding.message = this.#locate(finding);
    this.messages.verdict(verdict, (finding) =>
      this.#do("Running…", () => this.#show(finding, code)),
    );
    if (verdict.passed && sheet.chapter && this.editor.sheet) note("exercises", sheet.chapter);
    this.#listSheets();
    return verdict.passed;
  }

  /** The file is made first, so that it holds the code that is checked, whatever is typed next. */
  async #handIn() {
    const { handing } = this.settings;
    const code = this.editor.text;
    const file = await (await this.pythons).judge({ ...handing.request, code });
    const passed = !file.refusal && (await this.#check(code).catch((error) => this.#failed(error)));
    handing.offer(file, passed === true, this.messages);
  }

  /** @param {Finding} finding @param {string} checked the code as it was then */
  async #show({ trial, evaluation, hint }, checked) {
    const { answer } = await this.#ask({ call: "show", trial, evaluation, hint }, checked);
    if (answer.run) await this.#play(answer.run, checked, evaluation);
  }

  /** Marks the mistake's line, and returns its message. @param {Mistake} mistake */
  #locate({ message, line }) {
    this.editor.mark("mistake", Number(line));
    return `${message}`.replace(/^your code, line/, "Line");
  }

  /** @param {string} json @param {string} code @param {number | null} evaluation to go to */
  async #play(json, code, evaluation) {
    // The colours reach the page's styles, so they are ours, whatever the sandbox has sent.
    const payload = { ...JSON.parse(json), ...this.config.palette };
    const again = this.shown?.sheet === this.sheet && !this.root.dataset.finding;
    this.shown = { code, sheet: this.sheet };
    this.root.dataset.finding = `${evaluation ?? ""}`;
    const first = !this.player;
    const player = this.player ?? (await this.#mount(payload));
    const run = first ? player.run : await Run.open(payload);
    this.#view(true);
    if (evaluation) player.begin(run, run.frameOfEvaluation(evaluation));
    else if (again && player.transport.frame.index) player.replace(run);
    else player.begin(run, run.length - 1);
    this.#markLine();
  }

  /** @param {import("../../player/core/types.js").Payload} payload */
  async #mount(payload) {
    const player = await mountDebugger(this.root, payload, this.host.plotly, (kind) =>
      this.#do("Saving…", () => this.#export(kind)),
    );
    this.player = player;
    this.editor.whileMoving(() => player.root.prepend(...this.parts));
    this.grid.remove();
    player.transport.addEventListener("change", () => this.#markLine());
    return player;
  }

  /** @param {string} kind */
  async #export(kind) {
    const { text, refusal } = await (await this.pythons).run({ call: "export", kind }, () => {});
    if (refusal) this.messages.mistake(refusal);
    else save(this.sheet.file.replace(/py$/, kind), `${text}`);
  }

  /** Once the code has been edited, its lines are no longer those of the run. */
  #markLine() {
    const { player, shown, editor } = this;
    const valid = player && shown?.sheet === this.sheet && shown.code === editor.text;
    const racing = player?.transport.beat?.read === false;
    editor.mark("current", valid && !racing ? Number(player.transport.frame.shot.line) : null);
  }

  /** After a change of theme. */
  refresh() {
    this.root.dataset.theme = this.settings.root.dataset.theme = modeOf(this.root);
    this.player?.refresh();
  }

  destroy() {
    this.lifetime.abort();
    this.player?.destroy();
    for (const each of [this.root, this.settings.root]) each.remove();
  }
}
