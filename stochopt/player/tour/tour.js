/** Leads through a tour's stops. The browser knows the stop; the page is asked only for runs. */
/** @import { Stage } from "./stage.js" */
/** @import { News, Request, Spans } from "./types.js" */
import { button, element } from "../draw/dom.js";
import { CLICKER } from "../tools/present.js";
import { Card, written } from "./card.js";
import { evidenceOf } from "./evidence.js";
import { keep, note, progress } from "./progress.js";
import { standing, underWay } from "./standing.js";

/**
 * @typedef {{request: (request: Request) => void, light: (settings: string[]) => void}} Host
 * @typedef {[name: string, action: () => void]} Action
 */

const READING_MS_A_WORD = 280;
const UNANSWERED = -1;
/** The answer was shown without a choice being made. */
const REVEALED = -2;

/** @param {string} name @param {(Node | string)[]} children */
const line = (name, ...children) => element("p", { class: `so-${name}` }, ...children);

export class Tour {
  /** @param {News} news @param {Host} host @param {Stage | null} stage none on a page with no player */
  constructor(news, host, stage) {
    this.news = news;
    this.host = host;
    this.stage = stage;
    /** From 1; 0 while the tour is closed. */
    this.number = 0;
    this.asked = news.served;
    this.answer = UNANSWERED;
    this.seen = false;
    this.timer = 0;
    /** @type {Action | undefined} What a clicker does next. */
    this.pending = undefined;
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
    this.lifetime = new AbortController();
    const { signal } = this.lifetime;
    addEventListener("keydown", (event) => this.#onKey(event), { signal, capture: true });
    // Back and Forward bring another address, which is read once the page has caught up with it.
    this.travelled = false;
    addEventListener("popstate", () => Object.assign(this, { travelled: true }), { signal });
    stage?.player.transport.addEventListener("change", () => this.#onMove(), { signal });
  }

  get stop() {
    return this.news.plan.stops[this.number - 1];
  }

  get loading() {
    return this.asked > this.news.served;
  }

  /** Takes up the stop that the address names. */
  resume() {
    this.travelled = false;
    const named = Number(new URLSearchParams(location.search).get("tour"));
    this.#reset(this.news.plan.stops[named - 1] ? named : 0);
    this.#enter();
  }

  /** After the page has answered, or the student has changed a setting. @param {News} news */
  hear(news) {
    const [before, loading] = [this.news, this.loading];
    this.news = news;
    if (this.travelled) this.resume();
    else if (loading || JSON.stringify(before.query) !== JSON.stringify(news.query)) {
      this.seen = false;
      this.#enter();
    } else this.#show();
    this.#address();
  }

  /** @param {number} number */
  go(number) {
    if (!this.news.plan.stops[number - 1]) return;
    this.#reset(number);
    if (this.loading || standing(this.stop, this.news) !== "here") this.#request("stop");
    this.#address();
    this.#enter();
  }

  leave() {
    if (!this.news.plan.name) note("declined", this.news.chapter);
    // A link to a stop may hold no settings, and the run on show is to stay.
    if (this.number)
      history.replaceState(history.state, "", `?${new URLSearchParams(this.#settings())}`);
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
    Object.assign(this, { number, answer: UNANSWERED, seen: false });
    if (plan.name || !number) return;
    keep({ last: number < plan.stops.length ? { chapter, stop: number } : null });
    if (number === plan.stops.length) note("tours", chapter);
  }

  #address() {
    const address = new URL(location.href);
    if (this.number) address.searchParams.set("tour", `${this.number}`);
    else address.searchParams.delete("tour");
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }

  /** @param {Request["want"]} want */
  #request(want) {
    // The many runs can take a moment, in which the stop is shown without them.
    this.asked += Number(want !== "evidence");
    this.host.request({ number: this.asked, stop: this.number, want });
  }

  #enter() {
    const { stop, stage } = this;
    clearTimeout(this.timer);
    const now = stop && !this.loading ? standing(stop, this.news) : null;
    const fits = now === "here" || now === "tried";
    const settings = stop?.light.filter(([what]) => what === "setting").map(([, name]) => name);
    this.host.light(stop ? [...settings, ...stop.conditions.map(([key]) => key)] : []);
    stage?.close();
    if (now && now !== "elsewhere") stage?.locate(stop);
    if (fits || now === "reseeded") {
      stage?.open(stop.view, stop.predicts && fits ? () => this.#answer(REVEALED) : null);
      stage?.light(stop.light);
    }
    if (now && stop.evidence && !this.news.evidence[stop.evidence]) this.#request("evidence");
    this.#show();
    const words = stop?.text.flatMap(([, text]) => text.split(" ")).length;
    if (fits) this.#playSoon(now === "tried" ? 0 : words);
  }

  /** @param {number} words still to be read first */
  #playSoon(words) {
    const { stage } = this;
    if (!stage || this.pending?.[0] !== "Watch" || stage.player.transport.calm.matches) return;
    const { frame } = stage.player.transport;
    const play = () => stage.player.transport.frame === frame && stage.play();
    this.timer = setTimeout(play, 900 + READING_MS_A_WORD * words);
  }

  /** @param {number} choice */
  #answer(choice) {
    this.answer = choice;
    this.#show();
    this.#playSoon(this.stop?.predicts ? 12 : 0);
  }

  #onMove() {
    const { stage } = this;
    const state = `${stage?.arrived} ${stage?.strayed} ${stage?.player.transport.playing}`;
    if (this.number && stage?.first && state !== this.moved) this.#show();
    /** @type {string | undefined} */
    this.moved = state;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { top, bottom } = this.card.root.getBoundingClientRect();
    // Further down the page, these keys are needed to scroll it.
    if (!CLICKER[event.key] || !this.number || event.ctrlKey || bottom <= 0 || top > innerHeight)
      return;
    event.preventDefault();
    if (CLICKER[event.key] > 0 && this.pending) this.pending[1]();
    else this.go(this.number + CLICKER[event.key]);
  }

  #show() {
    const { card, stop, news } = this;
    const { tours, declined } = progress();
    const offered = news.bare && ![...tours, ...declined].includes(news.chapter);
    card.root.hidden = !stop && !offered;
    this.evidence.hidden = !stop?.evidence;
    if (stop?.evidence) this.evidence.replaceChildren(...evidenceOf(news.evidence[stop.evidence]));
    card.title(this.number, news.plan.stops.length, stop?.heading ?? "New here? Take the tour");
    const { words, actions, choices = [] } = stop ? this.#atStop() : this.#offer();
    const buttons = actions.map(([name, action]) => button(name, action));
    const leads = !stop || (this.pending === actions[0] && this.pending?.[0] !== "Do it for me");
    if (leads) buttons[0]?.classList.add("so-leads");
    const link =
      stop?.evidence &&
      element("a", { href: stop.evidence, target: "_blank" }, "Open these runs in the lab");
    card.show(words, [...choices, ...buttons, ...(link ? [link] : [])], !this.pending);
  }

  /** @returns {{words: HTMLElement[], actions: Action[], choices?: HTMLElement[]}} */
  #offer() {
    this.pending = undefined;
    const words = [line("says", ...written(this.news.plan.offer, null))];
    return { words, actions: [["Start the tour", () => this.go(1)]] };
  }

  /**
   * A stop goes through its parts in turn: the question, the change, the playing, the outcome.
   * @returns {{words: HTMLElement[], actions: Action[], choices?: HTMLElement[]}}
   */
  #atStop() {
    const { stop, stage, news, answer } = this;
    const says = (/** @type {Spans} */ spans, frame = stage?.first) =>
      line("says", ...written(spans, frame));
    /** @type {Action} */
    const back = ["Back to the stop", () => this.go(this.number)];
    /** @param {HTMLElement[]} words @param {Action} action */
    const waitFor = (words, action, offered = true) => {
      this.pending = action;
      const strayed = stage?.strayed ? [back] : [];
      return { words, actions: [...(offered ? [action] : []), ...strayed] };
    };
    this.pending = undefined;
    if (this.loading) return { words: [line("aside", "Making the run…")], actions: [] };
    const now = standing(stop, news);
    const tries = stop.tried && now !== "tried" && underWay(stop, news);
    if (now !== "here" && now !== "tried" && !tries) {
      const lacks = stage?.missing && ` This run has no “${stage.missing}”.`;
      const aside = line(
        "aside",
        `You have left the stop's settings, so its words may not hold.${lacks || ""}`,
      );
      return waitFor(now === "elsewhere" || lacks ? [aside] : [says(stop.text), aside], back);
    }
    if (stage?.missing && !tries)
      return waitFor([line("aside", `This run has no “${stage.missing}”.`)], back);

    const opening = [says(stop.text)];
    if (stop.predicts && answer === UNANSWERED)
      return waitFor(opening, ["", () => stage?.player.transport.step(1)], false);
    if (stop.choices.length && answer === UNANSWERED && now !== "tried") {
      const choices = stop.choices.map(({ text }, k) => {
        const choice = button("", () => this.#answer(k));
        choice.append(element("span", {}, ...written(text, stage?.first)));
        return choice;
      });
      const question = line("asks", ...written(stop.question, stage?.first));
      return {
        ...waitFor([...opening, question], ["", () => this.#answer(REVEALED)], false),
        choices,
      };
    }
    const chosen = stop.choices[answer];
    if (chosen) opening.push(line("aside", "You said: ", ...written(chosen.text, stage?.first)));
    if (tries) {
      opening.push(line("asks", `Your turn, in the sidebar: ${stop.task}.`));
      return waitFor(opening, ["Do it for me", () => this.#request("tried")]);
    }
    this.seen ||= !stop.to || Boolean(stage?.arrived);
    if (stage && !this.seen) {
      const { transport } = stage.player;
      const skip = () =>
        transport.seek(stage.last?.index ?? 0) ?? transport.set({ playing: false });
      return waitFor(
        opening,
        transport.playing ? ["Skip ahead", skip] : ["Watch", () => stage.play()],
      );
    }

    const outcome = [
      ...this.#verdict(),
      ...(stop.after.length ? [says(stop.after, stage?.last)] : []),
    ];
    const replaces = outcome.length && (stop.choices.length || stop.tried || stop.predicts);
    /** @type {Action[]} */
    const actions = stage?.strayed ? [back] : stop.to ? [["Watch again", () => stage?.play()]] : [];
    if (this.number === news.plan.stops.length && news.plan.next) {
      this.pending = [`Next: ${news.plan.next} ›`, () => this.#request("next")];
      actions.unshift(this.pending);
    }
    return { words: replaces ? outcome : [says(stop.text), ...outcome], actions };
  }

  #verdict() {
    const { stop, stage } = this;
    const right = stop.choices.find((each) => each.right);
    const chosen = stop.choices[this.answer];
    if (!right) return [];
    const answer = ["The answer: ", ...written(right.text, stage?.first), ". "];
    const lead = chosen?.right ? ["Right. "] : [chosen ? "Not this time. " : "", ...answer];
    const verdict = line(
      "says",
      element("b", {}, ...lead),
      ...written((chosen ?? right).reason, stage?.last),
    );
    verdict.dataset.verdict = `${chosen?.right ?? ""}`;
    return [verdict];
  }

  destroy() {
    this.lifetime.abort();
    clearTimeout(this.timer);
    this.host.light([]);
    this.stage?.close();
    for (const each of [this.card.root, this.evidence]) each.remove();
  }
}
