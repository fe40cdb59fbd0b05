/** The student's code: edited by prism-code-editor, and kept in this browser at every change. */
import { part } from "../../player/draw/dom.js";

const KEY = "stochopt.code.";

/** Fires "edit" when the text has changed, and "unkept" if the browser would not store it. */
export class Editor extends EventTarget {
  constructor() {
    super();
    this.root = part("editor");
    this.root.dataset.keepsFocus = "";
    this.sheet = "";
    /** @type {any} */
    this.inner = null;
    /** @type {Map<string, string>} For a browser that stores nothing. */
    this.texts = new Map();
    /** @type {Record<string, Element | undefined>} */
    this.marked = {};
  }

  /** @param {any} library @param {() => void} run @param {AbortSignal} signal */
  start({ createEditor, defaultKeymap, editHistory, editorCommands, languageMap }, run, signal) {
    /** @type {(selection: number[], value: string) => boolean} */
    const opensBlock = ([at], value) =>
      /(:\s*(#.*)?|[([{]\s*)$/.test(value.slice(value.lastIndexOf("\n", at - 1) + 1, at));
    languageMap.python = { comments: { line: "#" }, autoIndent: [opensBlock] };
    const keys = { ...defaultKeymap, "Mod+Enter": () => run() ?? true };
    const options = { language: "python", tabSize: 4, value: "" };
    this.inner = createEditor(this.root, options, editorCommands(keys, []), editHistory());
    this.inner.textarea.ariaLabel = "Your code. Tab indents; press Escape to leave the editor.";
    this.inner.on("update", () => this.#keep());
    // The same exercise may be open in another tab, and neither should overwrite the other.
    const follow = (/** @type {StorageEvent} */ { key, newValue }) => {
      if (key === KEY + this.sheet && newValue !== null) this.replace(newValue, false);
    };
    addEventListener("storage", follow, { signal });
  }

  /** @returns {string} */
  get text() {
    return this.inner?.value ?? "";
  }

  /** @param {string} sheet @param {string} skeleton */
  open(sheet, skeleton) {
    let kept = this.texts.get(sheet);
    try {
      kept = localStorage.getItem(KEY + sheet) ?? kept;
    } catch {} // storage may be forbidden
    this.sheet = "";
    this.inner.setOptions({ value: kept ?? skeleton });
    this.inner.extensions.history.clear();
    this.sheet = sheet;
    this.inner.container.scrollTo(0, 0);
  }

  /** Shows someone else's code, which must not replace what is kept. @param {string} text */
  lend(text) {
    this.sheet = "";
    this.inner.setOptions({ value: text });
    this.inner.extensions.history.clear();
  }

  /** In such a way that Undo brings the old text back. @param {string} text */
  replace(text, focus = true) {
    const { textarea } = this.inner;
    if (text === this.text) return;
    textarea.dispatchEvent(new InputEvent("beforeinput", { inputType: `replace${Date.now()}` }));
    textarea.value = text;
    textarea.setSelectionRange(0, 0);
    textarea.dispatchEvent(new Event("input"));
    if (focus) textarea.focus();
  }

  #keep() {
    if (!this.sheet) return;
    this.texts.set(this.sheet, this.text);
    try {
      localStorage.setItem(KEY + this.sheet, this.text);
    } catch {
      this.dispatchEvent(new Event("unkept"));
    }
    this.dispatchEvent(new Event("edit"));
  }

  /** @param {"current" | "mistake"} kind @param {number | null} number @param {boolean} reveal */
  mark(kind, number, reveal = true) {
    /** @type {HTMLElement | undefined} */
    const line = number && number > 0 ? this.inner?.lines[number] : undefined;
    const [attribute, value] = kind === "current" ? ["aria-current", "step"] : ["data-mistake", ""];
    if (line === this.marked[kind]) return;
    this.marked[kind]?.removeAttribute(attribute);
    line?.setAttribute(attribute, value);
    this.marked[kind] = line;
    if (!line || !reveal) return;
    const { container } = this.inner;
    const [top, height] = [line.offsetTop, container.clientHeight];
    if (top < container.scrollTop || top + 2 * line.offsetHeight > container.scrollTop + height)
      container.scrollTop = top - 0.6 * height;
  }

  /** Moving an element loses its focus and its scrolling. @param {() => void} move */
  whileMoving(move) {
    const { container, textarea, focused } = this.inner;
    const { scrollTop } = container;
    move();
    if (focused) textarea.focus({ preventScroll: true });
    container.scrollTop = scrollTop;
  }
}
