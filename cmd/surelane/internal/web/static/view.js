// @ts-check
// What the page shows. Names from a file go in as text only; the SVG and HTML that the server makes
// are the only markup, and it has escaped the names in them.

import { Faults } from "./api.js";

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

/** @param {string} id */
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

/** @param {number} value */
const amount = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });

/**
 * Returns the filled-in fields of a form, which are named after the flags.
 * @param {string} id
 * @returns {import("./api.js").Flags}
 */
export function flagsOf(id) {
  const fields = [...new FormData(find(`#${id}`, HTMLFormElement))];
  return Object.fromEntries(fields.map(([name, value]) => [name, String(value).trim()]).filter(([, value]) => value));
}

/** @returns {HTMLInputElement[]} */
export const boxes = () => [...part("candidates").querySelectorAll("input")];

/** @returns {string[]} */
export const ticked = () => boxes().filter((box) => box.checked).map((box) => box.value);

/** @param {unknown} [error] clears the list if left out */
export function showFaults(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  let lines = error ? ["The page cannot reach surelane. Is surelane serve still running?"] : [];
  if (error instanceof Faults) lines = error.message.split("\n");
  part("faults").replaceChildren(...lines.map((line) => make("li", {}, line)));
  const settings = [...part("reading").querySelectorAll("code")].map((code) => code.textContent ?? "");
  if (lines.some((line) => settings.some((flag) => line.includes(flag)))) find("#reading", HTMLDetailsElement).open = true;
  if (error) part("faults").scrollIntoView({ block: "nearest" });
}

/** @param {import("./api.js").Message[]} warnings */
export function showWarnings(warnings) {
  part("warnings").hidden = warnings.length === 0;
  find("#warnings summary", HTMLElement).textContent = `${warnings.length} warning${warnings.length === 1 ? "" : "s"} about the file`;
  find("#warnings ul", HTMLElement).replaceChildren(...warnings.map((w) => make("li", {}, w.text)));
}

/**
 * Fills in the forms for a scenario, or hides them for none.
 * @param {import("./api.js").Description | undefined} scenario
 * @param {string} fileName
 */
export function showScenario(scenario, fileName) {
  part("welcome").hidden = Boolean(scenario);
  part("heading").hidden = part("network").hidden = part("question").hidden = !scenario;
  part("choices").hidden = !scenario?.candidates.length;
  if (!scenario) return;
  part("name").textContent = scenario.name || fileName;
  part("note").textContent = scenario.note;
  showWarnings(scenario.warnings);

  const nodes = scenario.nodes.toSorted(new Intl.Collator(undefined, { numeric: true }).compare);
  fillNodes(find("#source", HTMLSelectElement), nodes, scenario.sources, "sources");
  fillNodes(find("#sink", HTMLSelectElement), nodes, scenario.sinks, "sinks");
  const demand = find("#demand", HTMLInputElement);
  const own = `${amount(scenario.demand ?? 0)} ${scenario.unit}`.trim();
  part("demand-label").textContent = scenario.in_percent ? `Demand, in percent of ${own}` : `Demand${scenario.unit && ` (${scenario.unit})`}`;
  demand.value = demand.defaultValue = scenario.in_percent ? "100%" : String(scenario.demand ?? "");

  const hasCosts = scenario.candidates.some((c) => c.build_cost > 0);
  part("cost-tile").hidden = !hasCosts;
  const budget = find("#budget", HTMLInputElement);
  budget.disabled = !hasCosts;
  budget.placeholder = hasCosts ? "such as 500k" : "no costs in the file";
  part("candidates").replaceChildren(
    ...scenario.candidates.map((c) =>
      make("label", { className: "tick" }, make("input", { type: "checkbox", value: c.id }), make("span", {}, c.name), make("small", {}, hasCosts ? amount(c.build_cost) : "")),
    ),
  );
}

/**
 * The first choice has no value, and so leaves the file's own in place.
 * @param {HTMLSelectElement} select
 * @param {string[]} nodes
 * @param {string[]} own
 * @param {string} noun
 */
function fillNodes(select, nodes, own, noun) {
  const first = own.length > 1 ? `${own.length} ${noun}` : (own[0] ?? (nodes.length ? "Choose…" : "The line"));
  select.replaceChildren(new Option(first, ""));
  for (const node of nodes) if (own.length !== 1 || node !== own[0]) select.add(new Option(node, node));
  select.disabled = nodes.length === 0;
}

/**
 * Shows a figure such as "0.9512 ± 0.0005 (estimated)", with the value large and the rest small.
 * @param {string} id
 * @param {string} text
 */
export function showFigure(id, text) {
  const [, value = text, rest = ""] = text.match(/^(.*?) ([±(].*)$/) ?? [];
  part(id).textContent = value;
  part(`${id}-kind`).textContent = rest.replace(/[()]/g, "");
}

/** @param {import("./api.js").Candidate[]} chosen */
export function showCost(chosen) {
  part("cost").textContent = amount(chosen.reduce((sum, c) => sum + c.build_cost, 0));
}

/**
 * Shows the ranked plans, each with a button that ticks its routes.
 * @param {string} html
 * @param {(ids: string[]) => void} onChoose
 */
export function showPlans(html, onChoose) {
  part("plans").innerHTML = html;
  part("plans").querySelector("thead tr")?.append(make("td", {}));
  for (const row of part("plans").querySelectorAll("tbody tr:not(.group)")) {
    const ids = JSON.parse(row.getAttribute("data-plan") ?? "[]");
    const button = make("button", { type: "button", className: "link", onclick: () => onChoose(ids) }, "Show");
    button.ariaLabel = `Show ${row.children[1].textContent}`;
    row.append(make("td", { className: "number" }, button));
  }
  part("outcome").hidden = false;
  part("outcome-title").focus({ preventScroll: true });
  part("outcome").scrollIntoView();
}
