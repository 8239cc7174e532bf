// @ts-check
// What the page does when its user acts.

import * as api from "./api.js";
import { boxes, find, flagsOf, part, showCost, showFaults, showFigure, showPlans, showScenario, showWarnings, ticked } from "./view.js";

const state = {
  /** @type {api.Source | undefined} an empty one stands for the server's own file */
  source: undefined,
  fileName: "",
  /** @type {api.Description | undefined} */
  scenario: undefined,
  /** @type {api.Done | undefined} the evaluation with nothing ticked */
  today: undefined,
  /** The ids of the answers on show. */
  evaluation: "",
  search: "",
  /** The short work under way, and the long. Newer work of either kind cancels the older. */
  glance: new AbortController(),
  job: new AbortController(),
  /** @type {AbortSignal | undefined} that of the job whose progress is on show */
  shown: undefined,
};

/**
 * @param {"glance" | "job"} kind
 * @returns {AbortSignal}
 */
function restart(kind) {
  state[kind].abort();
  state[kind] = new AbortController();
  return state[kind].signal;
}

/**
 * @param {api.Flags} more
 * @returns {api.Query}
 */
function query(more) {
  const flags = { ...flagsOf("reading-form"), ...flagsOf("question-form"), ...more };
  const demand = find("#demand", HTMLInputElement);
  if (demand.value === demand.defaultValue && !flags.sink) {
    delete flags.demand; // the file's own may be a distribution, of which the field shows the mean
  } else if (state.scenario?.in_percent && !flags.sink && /\d$/.test(demand.value.trim())) {
    flags.demand += "%";
  }
  return { ...state.source, flags };
}

/**
 * @param {Promise<api.Source> | api.Source} source
 * @param {string} fileName
 */
async function open(source, fileName) {
  const signal = restart("glance");
  forgetAnswers();
  if (state.fileName && fileName !== state.fileName) {
    for (const form of document.forms) form.reset(); // one file's settings could misread another
    find("#reading", HTMLDetailsElement).open = false;
  }
  Object.assign(state, { source: undefined, scenario: undefined, fileName });
  part("file-name").textContent = fileName;
  try {
    state.source = await source;
    state.scenario = await api.describe({ ...state.source, flags: flagsOf("reading-form") }, signal);
  } catch (error) {
    showFaults(error);
  }
  if (signal.aborted) return;
  showScenario(state.scenario, fileName);
  await evaluate();
}

/** @param {File | undefined} file */
function openFile(file) {
  if (!file) return;
  find("#example", HTMLSelectElement).value = "";
  open(api.upload(file), file.name);
}

/** Drops what was worked out for another question. */
function forgetAnswers() {
  restart("job");
  Object.assign(state, { today: undefined, evaluation: "", search: "" });
  part("outcome").hidden = true;
  showDownloads();
}

function showDownloads() {
  part("downloads").hidden = !state.evaluation && !state.search;
  const file = state.search ? `${state.search}/plans.xlsx` : `${state.evaluation}/reliability.xlsx`;
  find("#workbook", HTMLAnchorElement).href = `api/answers/${file}`;
}

async function evaluate() {
  const { scenario } = state;
  if (!scenario) return;
  const signal = restart("glance");
  const asked = flagsOf("question-form");
  const ready = scenario.complete || ((asked.source || scenario.sources.length) && (asked.sink || scenario.sinks.length) && asked.demand);
  const chosen = ticked();
  showFaults();
  part("prompt").hidden = Boolean(ready);
  part("tiles").hidden = part("drawing").hidden = !ready;
  if (!ready) return;
  part("network").ariaBusy = "true";
  if (!state.today) showFigure("today", "…");
  showFigure("reliability", "…");
  showCost(scenario.candidates.filter((c) => chosen.includes(c.id)));
  try {
    state.today ??= await api.run("evaluate", query({}), signal);
    showFigure("today", state.today.text ?? "");
    const done = chosen.length ? await api.run("evaluate", query({ with: chosen }), signal) : state.today;
    showFigure("reliability", chosen.length ? (done.text ?? "") : "– (none ticked)");
    showWarnings(done.warnings);
    part("drawing").innerHTML = done.svg ?? "";
    state.evaluation = done.id;
  } catch (error) {
    if (signal.aborted) return;
    showFaults(error);
    showFigure("reliability", "–");
    part("tiles").hidden = part("drawing").hidden = !state.today;
    state.evaluation = "";
  }
  part("network").ariaBusy = "false";
  showDownloads();
}

/** @param {string[]} ids */
function tickOnly(ids) {
  for (const box of boxes()) box.checked = ids.includes(box.value);
  evaluate();
}

/** @param {api.Progress} progress */
function showProgress({ done, step, plans_scored: scored, best, reliability }) {
  find("#progress", HTMLProgressElement).value = done;
  let text = scored === undefined ? `Working: ${step}…` : `${scored.toLocaleString("en")} plans scored.`;
  if (best && reliability !== undefined) {
    const names = state.scenario?.candidates.filter((c) => best.includes(c.id)).map((c) => c.name);
    text += ` Best so far, about ${(Math.floor(reliability * 1e4) / 1e4).toFixed(4)}: ${names?.join(", ")}`;
  }
  part("status").textContent = text;
}

/**
 * Runs a long job, with its progress and a button to cancel it.
 * @param {"optimize" | "report"} job
 * @param {api.Query} asked
 * @param {HTMLElement} origin gets the focus back
 * @returns {Promise<api.Done | undefined>} nothing if it failed or was cancelled
 */
async function work(job, asked, origin) {
  const signal = restart("job");
  state.shown = signal;
  showFaults();
  part("progress").removeAttribute("value");
  part("status").textContent = job === "optimize" ? "Searching…" : "Making the report…";
  part("work").hidden = false;
  part("cancel").focus();
  try {
    return await api.run(job, asked, signal, showProgress);
  } catch (error) {
    showFaults(error);
    return undefined;
  } finally {
    if (state.shown === signal) {
      if (document.activeElement === part("cancel")) origin.focus({ preventScroll: true });
      part("work").hidden = true;
    }
  }
}

async function search() {
  const done = await work("optimize", query(flagsOf("search-form")), part("search"));
  if (!done) return;
  state.search = done.id;
  showDownloads();
  showPlans(done.html ?? "", (ids) => {
    tickOnly(ids);
    window.scrollTo(0, 0);
  });
  tickOnly(JSON.parse(part("plans").querySelector("tr.best")?.getAttribute("data-plan") ?? "[]"));
}

async function report() {
  const limits = part("choices").hidden ? {} : flagsOf("search-form");
  const done = await work("report", state.search ? { search: state.search } : query(limits), part("report"));
  if (done) Object.assign(document.createElement("a"), { href: `api/answers/${done.id}/report.html`, download: "" }).click();
}

function listen() {
  const file = find("#file", HTMLInputElement);
  const example = find("#example", HTMLSelectElement);
  file.onchange = () => {
    openFile(file.files?.[0]);
    file.value = ""; // so that a mended file of the same name can be chosen again
  };
  example.onchange = () => example.value && open({ example: example.value }, `example:${example.value}`);
  document.ondragover = (event) => {
    event.preventDefault();
    part("drop").classList.add("over");
  };
  document.ondragleave = () => part("drop").classList.remove("over");
  document.ondrop = (event) => {
    event.preventDefault();
    part("drop").classList.remove("over");
    openFile(event.dataTransfer?.files[0]);
  };
  document.onsubmit = (event) => event.preventDefault();
  document.addEventListener("keydown", (event) => event.key === "Escape" && restart("job"));
  part("reading-form").onchange = () => state.source && open(state.source, state.fileName);
  part("question-form").onchange = () => {
    forgetAnswers();
    evaluate();
  };
  part("candidates").onchange = evaluate;
  part("untick").onclick = () => tickOnly([]);
  part("search-form").onsubmit = search;
  part("cancel").onclick = () => restart("job");
  part("report").onclick = report;
}

listen();
api.start().then(({ file, examples }) => {
  for (const { name, summary } of examples) find("#example", HTMLSelectElement).add(new Option(`${name}: ${summary}`, name));
  if (file) open({}, file);
}, showFaults);
