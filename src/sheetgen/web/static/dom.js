// Building elements. Text only ever becomes text nodes: the page's policy forbids parsing markup.

const SVG = "http://www.w3.org/2000/svg";

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else if (name.startsWith("aria-")) element.setAttribute(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of present(children)) element.append(child);
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** h("button.big", {onclick}, "text"). Children that are false, null or "" are left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = build(document.createElement(tag || "div"), attributes, children);
  element.classList.add(...classes);
  return element;
}

/** A picture from [tag, attributes, children], the form in which the server sends diagrams. */
export function svg([tag, attributes, children = []]) {
  const inside = children.map((child) => (typeof child === "string" ? child : svg(child)));
  return build(document.createElementNS(SVG, tag), attributes, inside);
}

/** Replace what a container holds. The keyboard's focus stays on the control with the same data-key. */
export function fill(container, ...children) {
  const key = container.contains(document.activeElement) && document.activeElement.dataset.key;
  const fragment = new DocumentFragment();
  for (const child of present(children)) fragment.append(child);
  container.replaceChildren(fragment);
  if (key) container.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

export function clock(timeS) {
  const seconds = Math.floor(timeS + 0.001);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

let toastTimer;

export function toast(text) {
  const element = document.getElementById("toast");
  element.textContent = sentence(text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.textContent = ""), 6000);
}

/** A modal dialog that removes itself when it is closed. */
export function dialog(title, ...children) {
  const attributes = { "aria-label": title, onclose: () => element.remove() };
  const element = h("dialog", attributes, h("h2", null, title), children);
  document.body.append(element);
  element.showModal();
  return element;
}
