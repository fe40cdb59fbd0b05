/** Leads through a tour's stops. The browser knows the stop; the page is asked only for runs. */
/** @import { Stage } from "./stage.js" */
/** @import { Scene } from "./scene.js" */
/** @import { News, Request } from "./types.js" */
import { element } from "../draw/dom.js";
import { CLICKER, carryOn, presents } from "../tools/present.js";
import { Card } from "./card.js";
import { Cue } from "./cue.js";
import { evidenceOf } from "./evidence.js";
import { note, noteStop, progress } from "./progress.js";
import { REVEALED, sceneOf } from "./scene.js";
import { standing } from "./standing.js";

/** @typedef {{request: (request: Request) => void,
 *   light: (settings: string[], unfolds?: boolean) => void}} Host */

const READING_MS_A_WORD = 280;

export class Tour {
  /** @param {News} news @param {Host} host @param {Stage | null} stage none on a page with no player */
  constructor(news, host, stage) {
    this.news = news;
    this.host = host;
    this.stage = stage;
    /** From 1; 0 while the tour is closed. */
    this.number = 0;
    /** The number of the request whose run has yet to come; 0 if there is none. */
    this.awaited = 0;
    /** @type {number | null} The choice that was made. */
    this.answer = null;
    /** @type {Map<number, number>} Those of earlier stops, for a student who looks back. */
    this.answers = new Map();
    /** Whether the run has been played as far as the stop says. */
    this.seen = false;
    this.timer = 0;
    /** @type {Scene} */
    this.scene = { words: [], actions: [] };
    /** What the card last knew of the playback. */
    this.playback = "";
    this.card = new Card({
      back: () => this.go(this.number - 1),
      next: () => this.go(this.number + 1),
      leave: () => this.leave(),
    });
    this.evidence = element("div", {
      class: "so-evidence",
      role: "group",
      "aria-label": "Many runs",
    });
    this.card.root.hidden = this.evidence.hidden = true;
    this.cue = stage && new Cue(stage.player, this.card.root);
    this.lifetime = new AbortController();
    const { signal } = this.lifetime;
    addEventListener("keydown", (event) => this.#onKey(event), { signal, capture: true });
    // Back and Forward bring another address, which is read once the page has caught up with it.
    this.travelled = false;
    addEventListener("popstate", () => Object.assign(this, { travelled: true }), { signal });
    /** @type {Request | undefined} */
    this.latestRequest = undefined;
    addEventListener("stochopt-reconnected", () => this.#askAgain(), { signal });
    stage?.player.transport.addEventListener("change", () => this.#onMove(), { signal });
    stage?.sliders.addEventListener("change", () => this.#show(), { signal });
    stage?.player.addEventListener("present", () => this.#show(), { signal });
  }

  get stop() {
    return this.news.plan.stops[this.number - 1];
  }

  get presents() {
    return Boolean(this.stage && presents(this.stage.player));
  }

  /** The settings that the stop lights. */
  get #lit() {
    return this.stop?.light.filter(([what]) => what === "setting").map(([, name]) => name) ?? [];
  }

  /** Those, and the ones that it asks to change. */
  get #named() {
    return [...this.#lit, ...(this.stop?.conditions.map(([key]) => key) ?? [])];
  }

  /** After Back or Forward, the address is another page's for a moment before this one goes. */
  get #left() {
    return !location.pathname.replace(/(\/|\.html)$/, "").endsWith(`/${this.news.chapter}`);
  }

  /** Takes up the stop that the address names. */
  resume() {
    if (this.#left) return;
    Object.assign(this, { travelled: false, awaited: 0 });
    const named = Number(new URLSearchParams(location.search).get("tour"));
    this.#reset(this.news.plan.stops[named - 1] ? named : 0);
    this.#enter();
  }

  /** After the page has answered, or the student has changed a setting. @param {News} news */
  hear(news) {
    if (this.#left) return;
    const { news: before, awaited } = this;
    // A server that has restarted no longer knows which evidence was asked for.
    this.news = { ...news, evidence: { ...before.evidence, ...news.evidence } };
    if (news.served === awaited) this.awaited = 0;
    // The page writes every setting, so an address without them is a link that was followed.
    const link = new URLSearchParams(location.search);
    const followed = !link.has("seed") && Number(link.get("tour")) !== this.number;
    // The course may lead from one tour into another on the same page.
    const another = before.plan.name !== news.plan.name;
    if (another) this.answers.clear();
    if (this.travelled || followed || another) this.resume();
    else if (awaited || JSON.stringify(before.query) !== JSON.stringify(news.query)) {
      this.#enter();
    } else this.#show();
    this.#address();
  }

  /** @param {number} number */
  go(number) {
    if (!this.news.plan.stops[number - 1]) return;
    this.#reset(number);
    if (this.awaited || standing(this.stop, this.news) !== "here") this.request("stop");
    this.#address();
    this.#enter();
  }

  leave() {
    if (!this.news.plan.name) note("declined", this.news.chapter);
    // A link to a stop may hold no settings, and the run on show is to stay.
    const link = new URLSearchParams(location.search);
    const kept = link.has("seed") ? link : new URLSearchParams(this.#settings());
    for (const key of ["tour", "of"]) kept.delete(key);
    if (this.number) history.replaceState(history.state, "", `?${kept}`);
    this.#reset(0);
    this.#enter();
  }

  #settings() {
    const { method, ...rest } = this.news.query;
    return this.stage ? { method, ...rest } : rest;
  }

  /** @param {number} number */
  #reset(number) {
    const { plan, chapter } = this.news;
    Object.assign(this, { number, answer: this.answers.get(number) ?? null });
    if (!number) return;
    const key = plan.name ? `of=${plan.name}` : chapter;
    noteStop(key, number, plan.stops.length);
  }

  #address() {
    const address = new URL(location.href);
    if (this.number) address.searchParams.set("tour", `${this.number}`);
    else address.searchParams.delete("tour");
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }

  /** @param {Request["want"]} want */
  request(want) {
    // The many runs can take a moment, in which the stop is shown without them.
    const number = Date.now();
    this.latestRequest = { number, stop: this.number, want };
    const leaves = want === "next" || this.stop.chapter !== this.news.chapter;
    if (leaves && this.stage) carryOn(this.stage.player);
    this.host.request(this.latestRequest);
    if (want === "evidence") return;
    this.awaited = number;
    this.#show();
  }

  /** The request, or its answer, may have been lost with the connection. */
  #askAgain() {
    const { latestRequest: request, news } = this;
    if (!request || request.stop !== this.number) return;
    const lacksEvidence = this.stop.evidence && !news.evidence[this.stop.evidence];
    if (this.awaited || lacksEvidence) this.host.request(request);
  }

  #enter() {
    const { stop, stage } = this;
    clearTimeout(this.timer);
    const now = stop && !this.awaited ? standing(stop, this.news) : null;
    const fits = now === "here" || now === "tried";
    this.host.light(this.#named, !stage?.player.narrow);
    stage?.close();
    if (now && now !== "elsewhere") stage?.locate(stop);
    if (fits || now === "reseeded") {
      stage?.open(stop.view, stop.predicts && fits ? () => this.choose(REVEALED) : null);
      stage?.light(stop.light);
    }
    Object.assign(this, { seen: Boolean(stage?.arrived), playback: "" });
    stage?.sliders.want(this.#named);
    if (now && stop.evidence && !this.news.evidence[stop.evidence]) this.request("evidence");
    this.#show();
    const words = stop?.text.flatMap(([, text]) => text.split(" ")).length;
    if (fits) this.#playSoon(now === "tried" ? 0 : words);
  }

  /** @param {number} words still to be read first */
  #playSoon(words) {
    const { stage } = this;
    if (!stage || !this.scene.awaitsPlay || stage.player.transport.calm.matches) return;
    const { frame } = stage.player.transport;
    const play = () => stage.player.transport.frame === frame && stage.play();
    this.timer = setTimeout(play, 900 + READING_MS_A_WORD * words);
  }

  /** @param {number} choice */
  choose(choice) {
    this.answer = choice;
    if (this.stop?.choices[choice]) this.answers.set(this.number, choice);
    this.#show();
    this.#playSoon(this.stop?.predicts ? 12 : 0);
  }

  #onMove() {
    const { stage } = this;
    const state = `${stage?.arrived} ${stage?.strayed} ${stage?.player.transport.playing}`;
    if (!stage?.first || state === this.playback) return;
    this.playback = state;
    this.seen ||= stage.arrived;
    this.#show();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { top, bottom } = this.card.root.getBoundingClientRect();
    // Further down the page, these keys are needed to scroll it.
    if (!CLICKER[event.key] || !this.number || event.ctrlKey || bottom <= 0 || top > innerHeight)
      return;
    event.preventDefault();
    if (event.repeat) return;
    if (CLICKER[event.key] < 0) this.go(this.number - 1);
    else if (!this.scene.holds) (this.scene.pending ?? (() => this.go(this.number + 1)))();
  }

  #show() {
    const { card, stop, news } = this;
    const { tours, declined } = progress();
    const offered = news.bare && ![...tours, ...declined].includes(news.chapter);
    card.root.hidden = !stop && !offered;
    document.body.classList.toggle("so-touring", Boolean(stop));
    this.evidence.hidden = !stop?.evidence;
    this.evidence.parentElement?.classList.toggle("so-proves", Boolean(stop?.evidence));
    if (stop?.evidence) this.evidence.replaceChildren(...evidenceOf(news.evidence[stop.evidence]));
    card.title(this.number, news.plan.stops.length, stop?.heading ?? "New here? Take the tour");
    this.scene = sceneOf(this);
    card.root.classList.toggle("so-asking", Boolean(this.scene.asks));
    card.show(this.scene.words, this.scene.actions, !this.scene.pending && !this.scene.holds);
    const afar = this.scene.inSidebar || this.#lit.some((name) => !this.stage?.sliders.has(name));
    this.cue?.point(stop?.light, afar && !this.presents);
    // The pseudo-code may have lost its place while the card changed, and yet be as high as before.
    this.stage?.player.narration.centre();
  }

  destroy() {
    this.lifetime.abort();
    clearTimeout(this.timer);
    this.host.light([]);
    if (this.number) document.body.classList.remove("so-touring");
    this.evidence.parentElement?.classList.remove("so-proves");
    this.stage?.close();
    this.stage?.sliders.want([]);
    this.cue?.point(undefined, false);
    for (const each of [this.card.root, this.evidence, this.cue?.root]) each?.remove();
  }
}
