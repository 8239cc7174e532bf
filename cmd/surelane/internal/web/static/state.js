// @ts-check
// What the page knows, and the query that follows from it.

import { find, flagsOf } from "./dom.js";

/** @typedef {import("./api.js").Flags} Flags */
/** @typedef {{add: string[], off: string[]}} Plan the candidates that are ticked, and what is switched off */

export const state = {
  /** @type {import("./api.js").Source | undefined} an empty one stands for the server's own file */
  source: undefined,
  fileName: "",
  /** @type {import("./api.js").Upload | undefined} */
  history: undefined,
  /** @type {Map<string, import("./api.js").Choice>} how doubts were settled, by what each is about */
  choices: new Map(),
  /** @type {import("./api.js").Description | undefined} */
  scenario: undefined,
  /** @type {Plan} the one on show */
  plan: { add: [], off: [] },
  /** @type {(Plan & {name: string})[]} */
  kept: [],
  /** @type {Map<string, import("./api.js").Done>} by keyOf */
  evaluations: new Map(),
  /** @type {{id: string, best: Plan, isByCost: boolean, found: Map<string, import("./api.js").Result>} | undefined} the last search, with its figures by keyOf */
  search: undefined,
  /** The reading, the short work and the long work under way. Newer work of a kind cancels the older. */
  reading: new AbortController(),
  glance: new AbortController(),
  job: new AbortController(),
};

/** @type {Plan} */
export const today = { add: [], off: [] };

/**
 * @param {Plan} plan
 * @returns {string}
 */
export const keyOf = (plan) => JSON.stringify([plan.add.toSorted(), plan.off.toSorted()]);

/**
 * @param {"reading" | "glance" | "job"} kind
 * @returns {AbortSignal}
 */
export function restart(kind) {
  state[kind].abort();
  state[kind] = new AbortController();
  return state[kind].signal;
}

/** @returns {import("./api.js").Query} the file, and how to read it */
export function readingQuery() {
  const { currency, ...fields } = flagsOf("reading-form");
  /** @type {Flags} */
  const flags = state.source?.example && state.source.example !== "shipments" ? {} : { strict: "true", locate: "true" };
  for (const more of [...[...state.choices.values()].map((choice) => choice.flags), fields]) {
    for (const [name, values] of Object.entries(more)) flags[name] = [flags[name] ?? [], values].flat();
  }
  return { ...state.source, history: state.history, currency, flags };
}

/**
 * @param {Flags} more
 * @returns {import("./api.js").Query} the file, what it faces, and more
 */
export function query(more) {
  const reading = readingQuery();
  const asked = flagsOf("question-form");
  const demand = find("#demand", HTMLInputElement);
  if (demand.value === demand.defaultValue && !asked.sink) {
    delete asked.demand; // the file's own may be a distribution, of which the field shows the mean
  } else if (state.scenario?.in_percent && !asked.sink && /\d$/.test(demand.value.trim())) {
    asked.demand += "%";
  }
  return { ...reading, flags: { ...reading.flags, ...asked, ...more } };
}

/** @returns {boolean} whether there is a spot market */
export const hasSpot = () => Boolean(state.scenario?.spot || flagsOf("question-form")["spot-premium"]);

/** @returns {boolean} whether there is a total cost */
export const isPriced = () => Boolean(hasSpot() || state.scenario?.priced || flagsOf("question-form")["shortage-cost"]);

/** @returns {number} how many years a total cost counts */
export const yearsCounted = () => Number(flagsOf("question-form").years) || state.scenario?.years || 1;

/** @returns {boolean} whether it is known where the goods come from and go to, and how many */
export function isComplete() {
  const { scenario } = state;
  const asked = flagsOf("question-form");
  return Boolean(scenario && (scenario.complete || ((asked.source || scenario.sources.length) && (asked.sink || scenario.sinks.length) && asked.demand)));
}

/**
 * @param {string[]} ids
 * @param {import("./api.js").Item[]} [items]
 * @returns {import("./api.js").Item[]}
 */
export const pick = (ids, items = state.scenario?.candidates ?? []) => items.filter((item) => ids.includes(item.id));

/**
 * Tells the rest of the page that the reading of the file, or the plan on show, has changed.
 * @param {"reading" | "plan"} what
 */
export function changed(what) {
  document.dispatchEvent(new Event(`surelane-${what}`));
}

/** @param {Plan} plan */
export function showPlan(plan) {
  state.plan = { add: [...plan.add], off: [...plan.off] };
  changed("plan");
}
