// @ts-check
// The table of figures: today, the plan on show, and the plans that are kept, side by side.

import { few, money, payback, percent, quantity, sideBySide } from "./digits.js";
import { flagsOf, link, make, part } from "./dom.js";
import { changed, hasSpot, isPriced, keyOf, pick, showPlan, state, today, yearsCounted } from "./state.js";

/** @typedef {import("./api.js").Figure} Figure */
/** @typedef {import("./api.js").Result} Result */
/** @typedef {import("./state.js").Plan & {name: string}} Column */
/** @typedef {{name: string, meaning: string, format: import("./digits.js").Format, of: (plan: Column, result?: Result) => Figure | undefined}} Row */

/**
 * The figures of a search stand, so that the table agrees with its verdict.
 * @param {import("./state.js").Plan} plan
 * @returns {Result | undefined}
 */
function resultOf(plan) {
  const evaluated = state.evaluations.get(keyOf(plan))?.answer.results?.[0];
  const found = state.search?.found.get(keyOf(plan));
  return found ? { ...evaluated, ...found } : evaluated;
}

/**
 * @param {Result} [result]
 * @returns {Figure | undefined} the lead over today, with both margins unless the search has a narrower one
 */
function savingOf(result) {
  const [before, after] = [resultOf(today)?.total_cost, result?.total_cost];
  if (result?.saving && !state.search?.best.off.length) return result.saving;
  if (!before || !after) return undefined;
  if (before === after) return { value: 0, lower: 0, upper: 0, kind: "exact" };
  const kind = ["estimated", "bounded"].find((k) => before.kind === k || after.kind === k) ?? "exact";
  return { value: before.value - after.value, lower: before.lower - after.upper, upper: before.upper - after.lower, kind };
}

/**
 * @param {import("./api.js").Description} s
 * @returns {number} what a total cost counts for a cost of 1 in each year
 */
function annuityFactor(s) {
  const typed = flagsOf("question-form")["discount-rate"];
  const rate = typed ? parseFloat(typed.replace(",", ".")) / (typed.endsWith("%") ? 100 : 1) : s.discount_rate;
  return rate ? (1 - (1 + rate) ** -yearsCounted()) / rate : yearsCounted();
}

/**
 * @param {number} build
 * @param {Figure} yearly the saving
 * @returns {Figure} in years
 */
function paybackOf(build, yearly) {
  /** @type {(saving: number) => number} */
  const years = (saving) => build && build / Math.max(0, saving);
  return { value: years(yearly.value), lower: years(yearly.upper), upper: years(yearly.lower), kind: build && yearly.upper > 0 ? yearly.kind : "exact" };
}

/**
 * @param {import("./api.js").Description} s
 * @param {boolean} isComparing
 * @returns {Row[]}
 */
function rowsOf(s, isComparing) {
  const period = s.period || "period";
  const years = yearsCounted();
  const hasBuildCosts = s.candidates.some((c) => c.build_cost);
  const span = years > 1 ? `over ${years} years` : "in the first year";
  /** @type {(items: import("./api.js").Item[], key: "build_cost" | "fixed_cost") => number} */
  const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);
  /** @type {(value: number) => Figure} */
  const exactly = (value) => ({ value, lower: value, upper: value, kind: "exact" });
  /** @type {(digits: number) => import("./digits.js").Format} */
  const sums = (digits) => (value, extra) => money(value, s.currency, digits && digits + extra);
  /** @type {(plan: Column) => number} */
  const build = (plan) => sum(pick(plan.add), "build_cost");
  /** @type {Row["of"]} */
  const yearlySaving = (plan, result) => {
    const net = savingOf(result);
    if (!net) return undefined;
    const [value, lower, upper] = [net.value, net.lower, net.upper].map((saved) => (saved + build(plan)) / annuityFactor(s));
    return { value, lower, upper, kind: net.kind };
  };
  /** @type {Row["of"]} */
  const paybackYears = (plan, result) => {
    const yearly = yearlySaving(plan, result);
    return yearly && paybackOf(build(plan), yearly);
  };
  /** @type {(Row | false)[]} */
  const service = [
    { name: "Fill rate", meaning: "the share of demand that is delivered", format: percent, of: (_, r) => r?.fill_rate },
    s.may_be_late && { name: "On time", meaning: "the share of demand that arrives on time", format: percent, of: (_, r) => r?.on_time_rate },
    { name: "Reliability", meaning: `the share of ${period}s with everything delivered`, format: percent, of: (_, r) => r && { ...r, value: r.reliability } },
    { name: "Units short", meaning: `${s.unit || "units"} not delivered in an average ${period}`, format: quantity, of: (_, r) => r?.expected_shortfall },
  ];
  /** @type {(Row | false)[]} */
  const costs = [
    isComparing && hasBuildCosts && { name: "Build cost", meaning: "paid once", format: sums(0), of: (p) => exactly(build(p)) },
    isComparing && [...s.candidates, ...s.existing].some((c) => c.fixed_cost) && {
      name: "Added cost a year", meaning: "the change in fixed costs", format: sums(0),
      of: (p) => exactly(sum(pick(p.add), "fixed_cost") - sum(pick(p.off, s.existing), "fixed_cost")),
    },
    isPriced() && { name: "Total cost", meaning: `build, fixed, transport${s.may_be_late ? ", lateness" : ""} and shortage, ${span}`, format: sums(4), of: (_, r) => r?.total_cost },
    isPriced() && isComparing && { name: "Saving a year", meaning: "in running costs, against today", format: sums(3), of: yearlySaving },
    isPriced() && isComparing && hasBuildCosts && { name: "Payback", meaning: "until the saving has paid the build cost", format: payback, of: paybackYears },
    isPriced() && isComparing && (hasBuildCosts || years > 1) && {
      name: "Net saving", meaning: `after the build cost, ${span}`, format: sums(3), of: (_, r) => savingOf(r),
    },
    hasSpot() && { name: "By spot", meaning: "the share of the volume that the spot market carries", format: percent, of: (_, r) => r?.spot?.share },
    hasSpot() && { name: "Spot premium a year", meaning: "what that costs beyond the contract rates", format: sums(3), of: (_, r) => r?.spot?.premium },
  ];
  const rows = hasSpot() ? [...costs, ...service] : [...service, ...costs]; // with spot, little goes undelivered
  return rows.filter((row) => row !== false);
}

/**
 * @param {Column} plan
 * @returns {HTMLElement}
 */
function headOf(plan) {
  const added = few(pick(plan.add).map((c) => c.name), 2);
  const off = few(pick(plan.off, state.scenario?.existing).map((item) => item.name), 2);
  const head = make("th", { scope: "col", className: "number" }, plan.name, make("small", {}, [added, off && `without ${off}`].filter(Boolean).join("; ")));
  if (state.kept.includes(plan)) {
    head.append(link("Show", `Show ${plan.name}`, () => showPlan(plan)), link("Drop", `Drop ${plan.name}`, () => {
      state.kept = state.kept.filter((other) => other !== plan);
      changed("plan");
    }));
  }
  return head;
}

/**
 * @param {Figure | undefined} figure
 * @returns {string} all that is known of it
 */
function inFull(figure) {
  /** @type {(value: number) => string} */
  const digits = (value) => value.toLocaleString("en", { maximumSignificantDigits: figure?.kind === "exact" ? 12 : 7 });
  if (!figure) return "";
  return figure.kind === "exact" ? `${digits(figure.value)}, exact` : `${digits(figure.value)}, ${figure.kind}: ${digits(figure.lower)} to ${digits(figure.upper)}`;
}

/** The most plans to keep. More would not fit side by side. */
const mostKept = 4;

export function keepPlan() {
  const name = [..."ABCDE"].map((letter) => `Plan ${letter}`).find((free) => state.kept.every((plan) => plan.name !== free)) ?? "";
  state.kept = [...state.kept, { ...structuredClone(state.plan), name }].slice(-mostKept);
  changed("plan");
  part("reset").focus({ preventScroll: true });
}

export function showFigures() {
  const { scenario, plan, search } = state;
  if (!scenario) return;
  /** @type {Column[]} */
  const columns = [{ ...today, name: "Today" }, ...state.kept];
  const isNew = columns.every((column) => keyOf(column) !== keyOf(plan));
  if (isNew) columns.push({ ...plan, name: search && keyOf(search.best) === keyOf(plan) ? "Best plan found" : "Your plan" });
  const shown = columns.findIndex((column) => keyOf(column) === keyOf(plan));
  const rows = rowsOf(scenario, columns.length > 1).map((row) => {
    const figures = columns.map((column) => row.of(column, resultOf(column)));
    return { ...row, figures, texts: sideBySide(figures, row.format).map((text) => (text || "…").split("\n")) };
  });
  part("figures").replaceChildren(
    make("thead", {}, make("tr", {}, make("td", {}), ...columns.map(headOf))),
    make("tbody", {}, ...rows.map((row) => make("tr", {}, make("th", { scope: "row" }, row.name, make("small", {}, row.meaning)),
      ...row.texts.map(([text, range = ""], i) => make("td", { className: i === shown && i > 0 ? "number stressed" : "number" }, text, make("small", {}, range)))))),
  );
  part("keep").hidden = !isNew;
  part("reset").hidden = shown === 0;
  part("running").replaceChildren(...rows.map(({ name, texts }) => make("span", {}, `${name} `, make("strong", {}, shown ? `${texts[0][0]} → ${texts[shown][0]}` : texts[0][0]))));

  const kinds = ["estimated", "bounded"].filter((kind) => rows.some((row) => row.figures.some((f) => f?.kind === kind)));
  const certainty = kinds.length ? `≈ marks what is ${kinds.join(" or ")}; the rest is exact.` : "All figures are exact.";
  part("kinds").textContent = `${columns.every(resultOf) ? certainty : ""} How this was worked out`;
  part("worked-out").replaceChildren(
    make("table", {}, make("tr", {}, make("td", {}), ...columns.map((column) => make("th", {}, column.name))),
      ...rows.map((row) => make("tr", {}, make("th", {}, row.name), ...row.figures.map((figure) => make("td", {}, inFull(figure)))))),
    make("p", { className: "note" }, "An estimate comes from periods drawn at random, and lies in its range with 95% confidence. A bounded figure is guaranteed to lie in its range. A search or a report works longer than a tick does, and has narrower ranges."),
  );
}
