// @ts-check
// The forms that say what the network faces and what is wanted of it.

import { amount } from "./digits.js";
import { find, part } from "./dom.js";
import { state } from "./state.js";

/**
 * The first choice has no value, and so leaves the file's own in place.
 * @param {HTMLSelectElement} select
 * @param {string[]} nodes
 * @param {string[]} own
 * @param {string} noun
 */
function fillNodes(select, nodes, own, noun) {
  const chosen = select.value;
  const first = own.length > 1 ? `${own.length} ${noun}` : (own[0] ?? (nodes.length ? "Choose…" : "The line"));
  select.replaceChildren(new Option(first, ""));
  for (const node of nodes) if (own.length !== 1 || node !== own[0]) select.add(new Option(node, node, false, node === chosen));
  select.disabled = nodes.length === 0;
}

/**
 * Fills in the forms for a scenario, or hides them for none. What the user has typed stays.
 * @param {import("./api.js").Description | undefined} scenario
 */
export function showQuestion(scenario) {
  part("question").hidden = part("tab-decision").hidden = part("tab-weak").hidden = !scenario;
  part("aims").hidden = part("tab-study").hidden = part("tab-frontier").hidden = !scenario?.candidates.length;
  if (!scenario) return;
  const nodes = scenario.nodes.toSorted(new Intl.Collator(undefined, { numeric: true }).compare);
  fillNodes(find("#source", HTMLSelectElement), nodes, scenario.sources, "plants");
  fillNodes(find("#sink", HTMLSelectElement), nodes, scenario.sinks, "customers");
  for (const label of part("question").querySelectorAll("label.ends")) label.toggleAttribute("hidden", scenario.complete && scenario.in_percent);

  const demand = find("#demand", HTMLInputElement);
  const isUntouched = demand.value === demand.defaultValue;
  part("demand-label").textContent = scenario.in_percent ? `Demand, of ${amount(scenario.demand ?? 0)}` : `Demand${scenario.unit && ` (${scenario.unit})`}`;
  demand.defaultValue = scenario.in_percent ? "100%" : String(scenario.demand ?? "");
  if (isUntouched) demand.value = demand.defaultValue;

  part("shortage-label").textContent = `Cost of a unit not delivered${scenario.currency && ` (${scenario.currency})`}`;
  find("#shortage-cost", HTMLInputElement).placeholder = scenario.priced ? "as in the file" : "give one to see the total cost";
  part("late").hidden = !scenario.may_be_late;
  part("propose").hidden = !scenario.yearly?.freight || state.choices.has("propose");
  const budget = find("#budget", HTMLInputElement);
  budget.disabled = !scenario.candidates.some((c) => c.build_cost > 0 || c.fixed_cost > 0);
  budget.placeholder = budget.disabled ? "no costs in the file" : "such as 500k";
  showAim();
}

export function showAim() {
  part("target-label").textContent = find("#objective", HTMLSelectElement).value === "fill" ? "Target fill rate" : "Target reliability";
}

/** Makes the lowest cost the aim. */
export function aimAtCost() {
  find("#objective", HTMLSelectElement).value = "cost";
  showAim();
}
