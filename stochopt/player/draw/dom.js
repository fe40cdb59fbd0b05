/** Builds elements. Text always goes in as text. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svgElement(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} Made
 * @param {Made} made @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/** @param {string} name @param {(Node | string)[]} children */
export const part = (name, ...children) => element("div", { class: `so-${name}` }, ...children);

/** Leaves the page alone if the text is already there. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {string} outline an SVG path on a 24 × 24 grid */
export function icon(outline) {
  const path = svgElement("path", { d: outline });
  return svgElement("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, path);
}

/**
 * @param {string} name what it is called, aloud and in its tooltip
 * @param {() => void} action @param {(Node | string)[]} face
 */
export function button(name, action, ...face) {
  const made = element("button", { type: "button", class: "so-button" }, ...face);
  if (face.length) made.ariaLabel = made.title = name;
  else made.append(name);
  made.addEventListener("click", action);
  return made;
}

/**
 * A button that is on or off. `set` is asked for the other state, and shows it with `press`.
 * @param {string} name @param {string} hint @param {(on: boolean) => void} set
 */
export function toggle(name, hint, set) {
  const made = button(name, () => set(made.ariaPressed !== "true"));
  return Object.assign(made, { title: hint, ariaPressed: "false" });
}

/** @param {HTMLElement} toggle @param {boolean} pressed */
export function press(toggle, pressed) {
  if (toggle.ariaPressed !== `${pressed}`) toggle.ariaPressed = `${pressed}`;
}

/** A card over the page, which Esc or a click beside it closes. */
/** @param {string} name @param {(Node | string)[]} children */
export function popover(name, ...children) {
  const attributes = { class: "so-card", popover: "auto", role: "dialog", "aria-label": name };
  const close = button("Close", () => card.hidePopover());
  const card = element("div", attributes, ...children, close);
  card.addEventListener("toggle", () => {
    if (card.matches(":popover-open:not(:focus-within)")) close.focus();
  });
  return card;
}
