// @ts-check
// The long jobs: a search, a frontier, a study, the weak points and the report.

import * as api from "./api.js";
import { amount, bound, few, money, percent } from "./digits.js";
import { download, find, flagsOf, link, make, part, showTab } from "./dom.js";
import { NetworkMap } from "./map.js";
import { showFaults } from "./notices.js";
import { isPriced, keyOf, pick, query, restart, showPlan, state } from "./state.js";

const weakMap = new NetworkMap(part("weak-drawing"));

/** @type {AbortSignal | undefined} that of the job whose progress is on show */
let shown;

/**
 * Says how good the best plan so far is, and how far from the best possible that can be.
 * @param {api.Progress} progress
 * @param {api.Flags} flags
 * @returns {string}
 */
function standing({ best = [], reliability, figure = reliability, best_possible: limit }, { objective, target }) {
  const currency = state.scenario?.currency ?? "";
  const noBound = " It is not known how much better a plan can be.";
  if (!figure) return "Looking for a first plan…";
  if (objective === "cost") {
    const gap = limit === undefined ? noBound : ` No plan can cost less than ${money(Math.floor(limit), currency)}, which is ${percent(Math.max(0, 1 - limit / figure), 0)} less.`;
    return `Best so far: a total cost of about ${money(figure, currency, 4)}.${gap}`;
  }
  const text = `Best so far: a ${objective === "fill" ? "fill rate" : "reliability"} of ${figure < 1 ? `about ${percent(figure, 0)}` : "over 99.9%"}`;
  const cost = pick(best).reduce((sum, c) => sum + c.build_cost + Math.max(0, c.fixed_cost), 0);
  if (target) return `${text}${cost ? `, for ${money(cost, currency)}` : ""}.${limit ? ` No plan reaches the target for less than ${money(Math.floor(limit), currency)}.` : noBound}`;
  if (limit === undefined || limit >= 1) return `${text}.${noBound}`;
  if (limit - figure < 1e-6) return `${text}. No plan can do noticeably better.`;
  return `${text}. No plan can exceed ${bound(limit, Math.ceil)}, which is ${(100 * Math.max(0, limit - figure)).toLocaleString("en", { maximumSignificantDigits: 2 })} points more.`;
}

/**
 * Runs a job, with its progress and a button to cancel it.
 * @param {api.Job} job
 * @param {api.Query} asked
 * @param {string} origin the id of the button that gets the focus back
 * @param {string} doing
 * @returns {Promise<api.Done | undefined>} nothing if it failed or was cancelled
 */
async function work(job, asked, origin, doing) {
  const signal = (shown = restart("job"));
  showFaults();
  part("progress").removeAttribute("value");
  part("status").textContent = `${doing}…`;
  part("work").hidden = false;
  part("cancel").focus();
  try {
    return await api.run(job, asked, signal, (progress) => {
      find("#progress", HTMLProgressElement).value = progress.done;
      if (job === "report") part("status").textContent = `${doing}: ${progress.step}…`;
      if (!progress.plans_scored) return;
      const isOneSearch = job === "optimize" && !asked.flags?.pareto;
      const names = isOneSearch ? few(pick(progress.best ?? []).map((c) => c.name), 3) : "";
      part("status").replaceChildren(isOneSearch ? standing(progress, asked.flags ?? {}) : `${doing}…`, make("small", {}, `${amount(progress.plans_scored)} plans scored. ${names}`));
    });
  } catch (error) {
    showFaults(error);
    return undefined;
  } finally {
    if (shown === signal) {
      if (document.activeElement === part("cancel")) part(origin).focus({ preventScroll: true });
      part("work").hidden = true;
    }
  }
}

/**
 * Shows the server's sentences, charts and tables. Each plan gets a button that ticks it.
 * @param {string} id
 * @param {api.Done} done
 * @param {string} fileName
 */
function showAnswer(id, done, fileName) {
  const { off } = state.plan;
  part(id).innerHTML = done.html ?? "";
  for (const table of part(id).querySelectorAll("table:has([data-plan])")) {
    table.querySelector("thead tr")?.append(make("td", {}));
    for (const caption of table.querySelectorAll(".caption")) caption.append(make("td", {}));
    for (const row of table.querySelectorAll("tbody tr:not(.group, .caption)")) {
      /** @type {string[]} */
      const add = JSON.parse(row.getAttribute("data-plan") ?? "[]");
      row.append(make("td", { className: "number" }, link("Show", `Show ${few(pick(add).map((c) => c.name), 5) || "today"}`, () => {
        showPlan({ add, off });
        showTab("decision");
        part("tab-decision").focus();
      })));
    }
  }
  part(id).append(make("p", {}, make("a", { href: `api/answers/${done.id}/${fileName}`, download: "" }, "Download these tables as a workbook")));
}

/** @returns {api.Flags} the aim and its limits, for the network without what is switched off */
const aims = () => ({ ...flagsOf("search-form"), without: state.plan.off });

export async function search() {
  const { off } = state.plan;
  const flags = aims();
  const done = await work("optimize", query(flags), "search", "Searching");
  if (!done) return;
  showAnswer("plans", done, "plans.xlsx");
  const verdict = part("plans").querySelector(".verdict");
  verdict?.remove();
  part("verdict").textContent = verdict?.textContent ?? "";
  const { baseline, plans = [] } = done.answer;
  /** @type {Map<string, api.Result>} */
  const found = new Map(plans.map((plan) => [keyOf({ add: plan.add, off }), plan]));
  if (baseline) found.set(keyOf({ add: [], off }), baseline);
  state.search = { id: done.id, found, isByCost: flags.objective === "cost", best: { add: JSON.parse(part("plans").querySelector("tr.best:not(.caption)")?.getAttribute("data-plan") ?? "[]"), off } };
  showPlan(state.search.best);
  showTab("decision");
  part("verdict").focus({ preventScroll: true });
  part("heading").scrollIntoView({ block: "nearest" });
}

export async function frontier() {
  const done = await work("optimize", query({ ...aims(), ...flagsOf("frontier-form"), target: "", pareto: "true" }), "pareto", "Finding the best plan at each cost");
  if (done) showAnswer("frontier-answer", done, "frontier.xlsx");
}

export async function study() {
  const asked = query({ ...aims(), risk: "", ...flagsOf("study-form") });
  const typed = Number(flagsOf("question-form").demand);
  if (asked.flags && typed && !state.scenario?.in_percent) { // the file may have no demand to take percentages of
    const [, from, to, step] = String(asked.flags.demand).match(/(\d+)%\.\.(\d+)%:(\d+)%/)?.map(Number) ?? [];
    const shares = step ? Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step) : String(asked.flags.demand).split(",").map(parseFloat);
    const levels = shares.map((share) => (Number.isInteger(typed) ? Math.max(1, Math.round((typed * share) / 100)) : Number(((typed * share) / 100).toPrecision(6))));
    asked.flags.demand = [...new Set(levels)].join(", ");
  }
  const done = await work("sweep", asked, "sweep", "Searching at each level");
  if (done) showAnswer("study-answer", done, "study.xlsx");
}

export async function explain() {
  const flags = { with: state.plan.add, without: state.plan.off, objective: isPriced() ? "cost" : "fill", "time-limit": flagsOf("search-form")["time-limit"] };
  const done = await work("explain", query(flags), "explain", "Finding the weak points");
  if (!done) return;
  forgetWeakPoints();
  showAnswer("weak-answer", done, "weak-points.xlsx");
  weakMap.show(done.svg ?? "");
  const first = [".verdict", ".bottlenecks", ".closures", ".pairs"].flatMap((selector) => part("weak-answer").querySelector(selector) ?? []);
  part("weak-answer").prepend(...first.slice(0, 1), weakMap.home, ...first.slice(1));
}

/** The report is of the plan on show. Where that adds nothing and there was no search, it runs one. */
export async function report() {
  const { plan, search: last } = state;
  const isBest = last && (keyOf(last.best) === keyOf(plan) || !plan.add.length);
  /** @type {api.Flags} */
  const own = { with: plan.add, add: String(plan.add.length), budget: "", target: "" };
  const limits = { ...aims(), ...(plan.add.length ? own : undefined) };
  const done = await work("report", isBest ? { search: last.id } : query(limits), "report", "Making the report");
  if (done) download(`api/answers/${done.id}/report.html`, "");
}

/** Drops the weak points, which are those of one plan. */
export function forgetWeakPoints() {
  part("weak-answer").before(weakMap.home);
  part("weak-answer").replaceChildren();
  weakMap.clear();
}

/** Drops what was found for another question. */
export function forgetSearches() {
  restart("job");
  state.search = undefined;
  for (const id of ["plans", "study-answer", "frontier-answer"]) part(id).replaceChildren();
  forgetWeakPoints();
}
