// @ts-check
// Finding and making elements. Names from a file go in as text only; the SVG and HTML that the server
// makes are the only markup, and it has escaped the names in them.

/**
 * Finds an element of the page, and checks its kind.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(selector, kind) {
  const element = document.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return element;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export const part = (id) => find(`#${id}`, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {string} label says more, for those who cannot see what it stands beside
 * @param {() => void} onclick
 * @returns {HTMLButtonElement}
 */
export const link = (text, label, onclick) => make("button", { type: "button", className: "link", ariaLabel: label, onclick }, text);

/**
 * Returns the filled-in fields of a form, which are named after the flags.
 * @param {string} id
 * @returns {Record<string, string>}
 */
export function flagsOf(id) {
  const form = find(`#${id}`, HTMLFormElement);
  /** @type {Record<string, string>} */
  const flags = {};
  for (const [name, entry] of new FormData(form)) {
    const value = String(entry).trim();
    const isBarePercent = form.querySelector(`[name="${name}"][data-percent]`) && Number(value) > 1;
    if (value) flags[name] = isBarePercent ? `${value}%` : value;
  }
  return flags;
}

/**
 * @param {string} href
 * @param {string} name
 */
export function download(href, name) {
  make("a", { href, download: name }).click();
}

/** @returns {HTMLElement[]} */
const tabs = () => [...part("tabs").querySelectorAll("button")];

/** @param {string} id that of the panel to show */
export function showTab(id) {
  for (const tab of tabs()) {
    const panel = tab.getAttribute("aria-controls") ?? "";
    tab.ariaSelected = String(panel === id);
    tab.tabIndex = panel === id ? 0 : -1;
    part(panel).hidden = panel !== id;
  }
}

export function listenToTabs() {
  for (const tab of tabs()) {
    tab.onclick = () => showTab(tab.getAttribute("aria-controls") ?? "");
    tab.onkeydown = (event) => {
      const step = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
      const shown = tabs().filter((other) => !other.hidden);
      const next = shown.at((shown.indexOf(tab) + step) % shown.length);
      if (!step) return;
      next?.focus();
      next?.click();
    };
  }
}
