// Small helpers for building the page. Strings always become text nodes, never markup.

export const $ = (id) => document.getElementById(id);

const nodesOf = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style")
      Object.assign(element.style, value); // The CSP bars the attribute.
    else if (name.startsWith("aria-")) element.setAttribute(name, value);
    else if (value || value === 0) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...nodesOf(children));
  return element;
}

/** Replaces an element's content. The focus stays on the control with the same data-key. */
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  element.replaceChildren(...nodesOf(children));
  if (!key) return;
  const heir = element.querySelector(`[data-key="${CSS.escape(key)}"]`);
  (
    heir ??
    element.querySelector("button") ??
    document.querySelector("[role=tab][aria-selected=true]")
  ).focus({ preventScroll: true });
}

export function showMessage(id, message) {
  $(id).textContent = message ?? "";
  $(id).hidden = !message;
}

export function download(name, type, parts) {
  const address = URL.createObjectURL(new Blob(parts, { type }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export const classes = (flags) =>
  Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
export const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;
export const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

/** The server counts code points, and JavaScript's strings count UTF-16 units. */
export const slice = (text, start, end) => [...text].slice(start, end).join("");
