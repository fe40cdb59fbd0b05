/** On a phone, says that what a stop points at is off the screen, and leads there and back. */
/** @import { Player } from "../shell/player.js" */
import { button, part, setText } from "../draw/dom.js";
import { litSetting, openSettings } from "./sidebar.js";

/** @typedef {{words: string, go: () => void}} Way */

/** What a stop's `light` names, as in `tour.css`. @type {Record<string, string[]>} */
const PARTS = {
  picture: [".so-views", "The picture"],
  mark: [".so-views", "The picture"],
  sentence: [".so-words", "This step in words"],
  code: [".so-code", "The pseudo-code"],
  convergence: [".so-convergence"],
  chart: [".so-convergence + .so-chart"],
};
const ALWAYS = [
  [".so-quiz", "The question"],
  [".so-evidence", "The many runs"],
];
/** Scrolling, turning, a drawer and a longer card all move things, and only some of them say so. */
const LOOKS_EVERY_MS = 300;

export class Cue {
  /** @param {Player} player @param {HTMLElement} card */
  constructor(player, card) {
    this.player = player;
    this.card = card;
    /** @type {string[][]} A selector for each part, and its name if it has no title. */
    this.parts = [];
    this.wantsSidebar = false;
    /** Whether it has led away from the card. */
    this.away = false;
    /** @type {Way | null} */
    this.way = null;
    this.timer = 0;
    this.button = button("", () => this.way?.go());
    this.root = part("cue", this.button);
    this.root.hidden = true;
    player.root.append(this.root);
  }

  /** @param {string[][] | undefined} light none outside a stop @param {boolean} wantsSidebar */
  point(light, wantsSidebar) {
    this.parts = light
      ? [...ALWAYS, ...light.flatMap(([what]) => (PARTS[what] ? [PARTS[what]] : []))]
      : [];
    this.wantsSidebar = wantsSidebar;
    clearInterval(this.timer);
    if (light) this.timer = setInterval(() => this.#look(), LOOKS_EVERY_MS);
    else this.root.hidden = true;
  }

  #look() {
    this.way = this.player.narrow ? this.#find() : null;
    this.root.hidden = !this.way;
    setText(this.button, this.way?.words ?? "");
  }

  /** @returns {Way | null} */
  #find() {
    if (!this.#shows(this.card)) return this.away ? this.#to(this.card, "Back to the tour") : null;
    if (this.wantsSidebar && !this.#shows(litSetting()))
      return { words: "Open the settings", go: openSettings };
    for (const [selector, name] of this.parts) {
      const node = this.player.root.querySelector(selector);
      if (node?.clientHeight && !this.#shows(node))
        return this.#to(node, name ?? node.querySelector(".so-chart-title")?.textContent);
    }
    return null;
  }

  /** @param {Element} node @param {string} name @returns {Way} */
  #to(node, name) {
    const behavior = this.player.transport.calm.matches ? "instant" : "smooth";
    const go = () => {
      this.away = node !== this.card;
      node.scrollIntoView({ block: "nearest", behavior });
    };
    return {
      words: `${node.getBoundingClientRect().top < innerHeight / 4 ? "↑" : "↓"} ${name}`,
      go,
    };
  }

  /** Whether most of it is in the window, and under no bar or drawer. @param {Element | null} node */
  #shows(node) {
    if (!node) return false;
    const { left, top, width, height } = node.getBoundingClientRect();
    const uppermost = (/** @type {number} */ share) =>
      document
        .elementsFromPoint(left + width / 2, top + share * height)
        .find((each) => !each.closest(".so-cue, .so-menu, .so-card"));
    return [0.2, 0.8].every((share) => node.contains(uppermost(share) ?? null));
  }
}
