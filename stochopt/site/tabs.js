/** Turns the sections under a lesson into tabs. Some belong to certain methods alone. */
import { button, element, press } from "../player/draw/dom.js";

export class Tabs {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.sections = [...root.querySelectorAll("section")];
    this.row = element("div", { class: "site-tabs" });
    this.onOpen = () => {};
    this.open = this.sections[0];
    /** @type {string | undefined} */
    this.method = undefined;
    root.prepend(this.row);
    for (const link of document.querySelectorAll("a[data-tab]")) {
      const name = link.textContent;
      const section = this.sections.find(({ ariaLabel }) => ariaLabel === name);
      if (!section) link.remove();
      link.addEventListener("click", (event) => {
        event.preventDefault();
        if (section && this.method === undefined) this.open = section; // the tabs are yet to come
        [...this.row.querySelectorAll("button")].find((tab) => tab.textContent === name)?.click();
        this.row.scrollIntoView({ block: "center" });
      });
    }
  }

  show(method = "") {
    if (method === this.method) return;
    this.method = method;
    const own = this.sections.filter(({ dataset }) => dataset.methods?.split(" ").includes(method));
    const choose = (/** @type {HTMLElement} */ open) => {
      this.open = open;
      for (const section of this.sections) section.hidden = section !== open;
      for (const [k, tab] of tabs.entries()) press(tab, own[k] === open);
    };
    const tabs = own.map((section) =>
      button(section.ariaLabel ?? "", () => {
        choose(section);
        this.onOpen();
      }),
    );
    this.row.replaceChildren(...tabs);
    choose(own.find(({ ariaLabel }) => ariaLabel === this.open.ariaLabel) ?? own[0]);
  }
}
