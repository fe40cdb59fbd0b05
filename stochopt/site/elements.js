/** Draws the elements of `screen`. One that stays is left in place, since a hand may be on it. */
/** @import { Described } from "./types.js" */
import { button, element, press } from "../player/draw/dom.js";
import { note, savePanel } from "../player/index.js";
import { makeField } from "./fields.js";

/**
 * @typedef {(key: string, value?: unknown, waiting?: string) => void} Edit
 * @typedef {{root: HTMLElement, update?: (now: Described, isPending: boolean) => void}} Drawn
 */

/** What cannot change without the element being made anew. @param {Described} described */
function identity({ value, span, help, children, ...rest }) {
  return JSON.stringify(rest.widget === "stops" ? { ...rest, choices: null } : rest);
}

export class Elements {
  /** @param {HTMLElement} root @param {Edit} edit @param {(key: string) => boolean} isPending */
  constructor(root, edit, isPending = () => false) {
    this.root = root;
    this.edit = edit;
    this.isPending = isPending;
    /** @type {Map<string, Drawn>} */
    this.drawn = new Map();
  }

  /** @param {Described[]} elements */
  show(elements) {
    const old = this.drawn;
    this.drawn = new Map();
    for (const each of elements) {
      let name = identity(each);
      while (this.drawn.has(name)) name += "+";
      const drawn = old.get(name) ?? this.#make(each);
      drawn.update?.(each, old.has(name) && this.isPending(each.key ?? ""));
      this.drawn.set(name, drawn);
    }
    const roots = [...this.drawn.values()].map(({ root }) => root);
    for (const child of [...this.root.childNodes]) {
      if (!roots.some((root) => root === child)) child.remove();
    }
    for (const [k, root] of roots.entries()) {
      if (this.root.children[k] !== root)
        this.root.insertBefore(root, this.root.children[k] ?? null);
    }
  }

  /** @param {Described} each @returns {Drawn} */
  #make(each) {
    const { type, key = "" } = each;
    if (type === "Field") return makeField(each, (value) => this.edit(key, value));
    if (type === "Group") return this.#group(each);
    if (type === "Button") {
      const root = button(each.label, () => this.edit(key, undefined, each.waiting));
      root.className = `site-button site-${each.rank} ${each.wide ? "site-wide" : ""}`;
      return { root: Object.assign(root, { disabled: each.disabled, title: each.help ?? "" }) };
    }
    return { root: STILL[type](each) };
  }

  /** @param {Described} group @returns {Drawn} */
  #group({ layout, label, key, help }) {
    const body = element("div", { class: `site-${layout}`, "data-group": key ?? "" });
    const inner = new Elements(body, this.edit, this.isPending);
    /** @type {HTMLElement} */
    let root = body;
    if (layout === "fold") root = element("details", {}, withHtml(element("summary"), label), body);
    if (layout === "popover") {
      const opener = button("", () => press(opener, !body.toggleAttribute("hidden")));
      Object.assign(withHtml(opener, label), { className: "site-button", title: help ?? "" });
      body.hidden = true;
      root = element("div", { class: "site-opens" }, opener, body);
    }
    return { root, update: ({ children }) => inner.show(children) };
  }
}

/** Python has made it, and has escaped whatever a user typed. */
/** @template {HTMLElement} Made @param {Made} made @param {string} innerHTML */
const withHtml = (made, innerHTML) => Object.assign(made, { innerHTML });

/** @type {Record<string, (each: Described) => HTMLElement>} */
const STILL = {
  Words({ look, html }) {
    const words = withHtml(element("div", { class: `site-words site-${look}` }), html);
    if (look === "error" || look === "warning") words.role = "alert";
    if (look === "error") requestAnimationFrame(() => words.scrollIntoView({ block: "nearest" }));
    return words;
  },
  Link: ({ href, html }) => withHtml(element("a", { href }), html),
  Code: ({ text, wraps }) =>
    element("pre", { class: wraps ? "site-wraps" : "" }, element("code", {}, text)),
  Table({ columns }) {
    const row = (/** @type {"th" | "td"} */ tag, /** @type {unknown[]} */ cells) =>
      element("tr", {}, ...cells.map((cell) => element(tag, {}, cellText(cell))));
    /** @type {unknown[][]} */
    const cells = Object.values(columns);
    const rowAt = (/** @type {number} */ k) => cells.map((column) => column[k]);
    const rows = cells[0].map((_, k) => row("td", rowAt(k)));
    return element("table", {}, row("th", Object.keys(columns)), ...rows);
  },
  Slot({ name, subject }) {
    if (name === "save")
      return savePanel(() => Reflect.get(document.querySelector(".so-player") ?? {}, "player"));
    note(name, subject);
    return element("span", { hidden: "" });
  },
};

/** @param {unknown} cell */
const cellText = (cell) => (typeof cell === "boolean" ? (cell ? "✓" : "") : `${cell}`);
