/** Turns the sections under a lesson into tabs. Some belong to certain methods alone. */
import { button, element, press } from "../player/draw/dom.js";

/** Returns a function that shows a method's tabs. @param {HTMLElement} root */
export function makeTabs(root) {
  const sections = [...root.querySelectorAll("section")];
  const row = element("div", { class: "site-tabs" });
  root.prepend(row);
  let open = "Idea";

  return function show(method = "") {
    const own = sections.filter(({ dataset }) => dataset.methods?.split(" ").includes(method));
    const shown = own.find(({ ariaLabel }) => ariaLabel === open) ?? own[0];
    for (const section of sections) section.hidden = section !== shown;
    const tabs = own.map((section, k) => {
      const tab = button(section.ariaLabel ?? "", () => {
        open = section.ariaLabel ?? "";
        show(method);
        row.querySelectorAll("button")[k].focus();
      });
      press(tab, section === shown);
      return tab;
    });
    row.replaceChildren(...tabs);
  };
}
