/** The controls that a newcomer does not need, behind one button. */
import { button, element, part } from "../draw/dom.js";

export class Menu {
  constructor() {
    this.button = button("Tools", () => this.show(Boolean(this.items.hidden)));
    this.button.classList.add("so-opens");
    this.button.dataset.keepsFocus = "";
    this.items = element("div", { class: "so-menu", role: "group", "aria-label": "Tools" });
    this.root = part("menu-place", this.button, this.items);
    this.show(false);
    this.items.addEventListener(
      "click",
      ({ target }) => {
        if (/** @type {Element} */ (target).closest("button")) this.show(false);
      },
      { capture: true },
    );
    this.root.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || this.items.hidden) return;
      event.stopPropagation();
      this.show(false);
    });
  }

  /** @param {boolean} open */
  show(open) {
    if (!open && this.items.contains(document.activeElement)) this.button.focus();
    this.items.hidden = !open;
    this.button.ariaExpanded = `${open}`;
    this.opened?.abort();
    if (!open) return;
    this.opened = new AbortController();
    const leave = (/** @type {Event} */ { target }) =>
      this.root.contains(/** @type {Node} */ (target)) || this.show(false);
    for (const name of ["pointerdown", "focusin"]) addEventListener(name, leave, this.opened);
  }
}
