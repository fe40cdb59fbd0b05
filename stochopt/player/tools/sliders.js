/** The sidebar's sliders, for when it is out of reach: in Present, and on a phone in a tour. */
/** @import { Player } from "../shell/player.js" */
import { element, part, setText } from "../draw/dom.js";
import { slider } from "../draw/slider.js";
import { presents } from "./present.js";

/**
 * What `screen/sliders.py` sends. `more` ones are shown only if a stop wants them.
 * @typedef {{key: string, label: string, more: boolean, fault: string | null}
 *   & Record<string, any>} Field
 */
/**
 * The page's part. `slide` hears of each move, or with `onRelease` of the last one of a drag.
 * @typedef {{slide: (key: string, value: string | number) => void, onRelease?: boolean,
 *   isPending: (key: string) => boolean}} SliderHost
 */

/** Fires "change" when others come into reach. */
export class Sliders extends EventTarget {
  /** @param {Player} player @param {SliderHost | undefined} host */
  constructor(player, host) {
    super();
    this.player = player;
    this.host = host;
    /** @type {Field[]} */
    this.fields = [];
    /** @type {string[]} The keys of those that a tour's stop speaks of. */
    this.wanted = [];
    /** @type {Map<string, {root: HTMLElement, set: (field: Field) => void}>} */
    this.shown = new Map();
    this.note = element("p", { "aria-live": "polite" });
    this.root = element("div", { class: "so-sliders", role: "group", "aria-label": "Sliders" });
    this.root.hidden = true;
    player.controls.root.before(this.root);
    player.addEventListener("present", () => this.#draw());
    addEventListener("resize", () => this.#draw(), { signal: player.lifetime.signal });
  }

  /** @param {Field[]} fields */
  show(fields) {
    this.fields = fields;
    this.#draw();
  }

  /** @param {string[]} settings */
  want(settings) {
    this.wanted = settings.map(keyOf);
    this.#draw();
  }

  /** @param {string} setting */
  has(setting) {
    return this.shown.has(keyOf(setting));
  }

  #draw() {
    const { player, wanted, shown: before } = this;
    const inReach = (/** @type {Field} */ { key, more }) =>
      wanted.includes(key) ? presents(player) || player.narrow : presents(player) && !more;
    this.shown = new Map();
    for (const field of this.fields.filter(inReach)) {
      const drawn = before.get(field.key) ?? this.#make(field);
      if (!before.has(field.key) || !this.host?.isPending(field.key)) drawn.set(field);
      drawn.root.classList.toggle("so-wanted", wanted.includes(field.key));
      this.shown.set(field.key, drawn);
    }
    // One that stays is left in place, since a hand may be on it.
    if (`${[...before.keys()]}` !== `${[...this.shown.keys()]}`) {
      this.root.replaceChildren(...[...this.shown.values()].map(({ root }) => root), this.note);
      this.root.hidden = !this.shown.size;
      this.dispatchEvent(new Event("change"));
    }
    this.#tell();
  }

  /** Says, above the slider concerned, that its run is on the way or why it was refused. */
  #tell() {
    const { note, root } = this;
    const shown = this.fields.filter(({ key }) => this.shown.has(key));
    const awaited = shown.find(({ key }) => this.host?.isPending(key));
    const field = awaited ?? shown.find(({ fault }) => fault);
    note.className = awaited ? "so-waits" : "";
    setText(note, awaited ? "Making the run…" : (field?.fault ?? ""));
    if (!field) return;
    note.style.left = "0";
    const left = this.shown.get(field.key)?.root.offsetLeft ?? 0;
    note.style.left = `${Math.min(left, root.clientWidth - note.offsetWidth)}px`;
  }

  /** @param {Field} field */
  #make(field) {
    /** @type {string | number | null} Where a drag has got to, if the page has not been told. */
    let untold = null;
    const tell = () => {
      if (untold !== null) this.host?.slide(field.key, untold);
      untold = null;
      this.#tell();
    };
    const { input, beside, set } = slider(field, (value) => {
      untold = value;
      if (!this.host?.onRelease) tell();
    });
    input.addEventListener("change", tell);
    const name = element("span");
    const root = element("label", {}, part("slider-head", name, beside), input);
    return {
      root,
      set(/** @type {Field} */ now) {
        name.textContent = name.title = input.ariaLabel = now.label;
        if (untold === null) set(now);
      },
    };
  }
}

/** @param {string} setting */
const keyOf = (setting) => `setting_${setting}`;
