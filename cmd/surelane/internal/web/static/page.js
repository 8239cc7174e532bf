// @ts-check
// What the page does when its user acts.

import * as api from "./api.js";
import { download, find, flagsOf, link, listenToTabs, make, part, showTab } from "./dom.js";
import { keepPlan, showFigures } from "./figures.js";
import * as jobs from "./jobs.js";
import { showLists, showTicks } from "./lists.js";
import { NetworkMap } from "./map.js";
import { loadMapping, saveMapping } from "./mapping.js";
import { choose, noticeItem, showFaults } from "./notices.js";
import { aimAtCost, showAim, showQuestion } from "./question.js";
import { showReading } from "./reading.js";
import { hasSpot, isComplete, isPriced, keyOf, pick, query, readingQuery, restart, showPlan, state, today, yearsCounted } from "./state.js";
import { together } from "./zip.js";

const map = new NetworkMap(part("drawing"));

/** @type {Set<string>} the examples that come with a history */
const recorded = new Set();

/** @type {(name: string) => string} without what marks a copy or a version, as in "lanes (2).xlsx" and "lanes v3.xlsx" */
const stem = (name) => name.toLowerCase().replace(/\.\w+$/, "").replace(/(?:[ _-]*(?:\(\d+\)|[ _-](?:copy|v\d+|edited|fixed|final)))+$/, "");

/**
 * @param {Promise<api.Source> | api.Source} source
 * @param {string} fileName
 */
async function open(source, fileName) {
  if (stem(fileName) !== stem(state.fileName)) { // one file's settings could misread another
    for (const form of document.forms) form.reset();
    const history = recorded.has(fileName) ? { name: fileName, data: "" } : undefined;
    Object.assign(state, { history, choices: new Map(), plan: structuredClone(today), kept: [] });
    map.clear();
  }
  state.fileName = part("file-name").textContent = fileName;
  try {
    state.source = await source;
  } catch (error) {
    return showFaults(error);
  }
  const reading = await read();
  if (hasSpot()) aimAtCost();
  if (reading) showTab(reading.sheets.length || !state.scenario ? "data" : "decision");
  if (reading) part("heading").scrollIntoView({ block: "nearest" });
}

/** @param {File[]} files */
async function openFiles(...files) {
  if (!files.length) return;
  const file = await together(files);
  find("#example", HTMLSelectElement).value = "";
  open(api.upload(file).then((upload) => ({ file: upload })), file.name);
}

/** @returns {Promise<api.Reading | undefined>} how the file is read with the choices made; nothing if newer work took over */
async function read() {
  const signal = restart("reading");
  const wasSettlingFault = document.activeElement?.closest("#faults");
  forgetAnswers();
  /** @type {api.Reading} */
  let reading = { sheets: [], assumptions: [], faults: [], warnings: [], roles: [] };
  part("reading-progress").hidden = false;
  try {
    reading = await api.read(readingQuery(), signal);
    if (reading.faults.length) throw new api.Faults(reading.faults);
    state.scenario = await api.describe(readingQuery(), signal);
    showFaults();
  } catch (error) {
    if (signal.aborted) return undefined;
    state.scenario = undefined;
    showTab("data");
    showFaults(error);
  }
  const { scenario } = state;
  part("reading-progress").hidden = true;
  part("welcome").hidden = true;
  part("heading").hidden = part("tabs").hidden = false;
  part("name").textContent = scenario?.name || state.fileName;
  showQuestion(scenario);
  showReading(reading);
  if (scenario) {
    for (const plan of [state.plan, ...state.kept]) { // the file may no longer have them all
      Object.assign(plan, { add: pick(plan.add).map(({ id }) => id), off: pick(plan.off, scenario.existing).map(({ id }) => id) });
    }
    showLists(scenario);
    evaluate();
  }
  if (wasSettlingFault) /** @type {HTMLElement} */ (document.querySelector("#faults select") ?? part("proceed")).focus({ preventScroll: true });
  return reading;
}

/** Drops what was worked out for another question. */
function forgetAnswers() {
  restart("glance");
  state.evaluations.clear();
  part("downloads").hidden = true;
  jobs.forgetSearches();
}

/** @returns {api.Notice[]} the settings that the figures rest on, and that no warning names */
function assumptions() {
  const size = flagsOf("reading-form")["vehicle-size"];
  /** @type {api.Notice[]} */
  const notices = [];
  if (size) notices.push({ plain: `A vehicle carries ${size}, and each fails on its own: a refused load is not delivered`, fields: ["vehicle-size"] });
  if (isPriced() && yearsCounted() === 1) notices.push({ plain: "One year is counted unless more are given, so the total cost has the whole build cost in that year" });
  return notices;
}

/** @param {api.Notice[]} warnings */
function showWarnings(warnings) {
  const assumed = assumptions();
  const most = 4;
  const more = link(`${warnings.length - most} more under “Your data”`, "Show all warnings", () => showTab("data"));
  part("caveats").hidden = !warnings.length && !assumed.length;
  part("warnings").replaceChildren(...[...assumed, ...warnings.slice(0, most)].map((w) => noticeItem(w, false)), ...(warnings.length > most ? [make("li", {}, more)] : []));
}

function showStanding() {
  const { search, plan } = state;
  const done = state.evaluations.get(keyOf(plan));
  const isBest = search && keyOf(search.best) === keyOf(plan);
  part("verdict").hidden = !isBest;
  part("pays-best").hidden = !isBest || search.isByCost || !isPriced();
  for (const section of part("plans").querySelectorAll(".contributions, .bids, .sink_changes, .over_time")) section.toggleAttribute("hidden", !isBest);
  part("next").hidden = Boolean(search) || part("aims").hidden;
  part("downloads").hidden = !search && !state.evaluations.size;
  part("workbook").hidden = !isBest && !done;
  find("#workbook", HTMLAnchorElement).href = `api/answers/${isBest ? `${search.id}/plans` : `${done?.id}/figures`}.xlsx`;
  part("save").textContent = keyOf(plan) === keyOf(today) ? "Save the scenario" : "Save with this plan";
  showFigures();
}

/** Works out what is missing of the figures on show: those of the ticked plan, today's and the kept plans'. */
async function evaluate() {
  const signal = restart("glance");
  part("prompt").hidden = isComplete();
  part("standing").hidden = !isComplete();
  if (!isComplete()) return;
  part("standing").ariaBusy = "true";
  showTicks();
  showStanding();
  try {
    for (const plan of [state.plan, today, ...state.kept]) {
      const flags = { with: plan.add, without: plan.off, objective: isPriced() ? "cost" : "fill" };
      const isNew = !state.evaluations.has(keyOf(plan));
      const done = state.evaluations.get(keyOf(plan)) ?? (await api.run("evaluate", { ...query(flags), quick: true }, signal));
      state.evaluations.set(keyOf(plan), done);
      if (plan === state.plan) {
        map.show(done.svg ?? "");
        showWarnings(done.warnings.filter((warning) => !warning.aside));
      }
      if (isNew) showStanding();
    }
  } catch (error) {
    if (signal.aborted) return;
    showFaults(error);
  }
  part("standing").ariaBusy = "false";
}

async function save() {
  try {
    const address = URL.createObjectURL(await api.workbook(query({ with: state.plan.add, without: state.plan.off })));
    download(address, "scenario.xlsx");
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  } catch (error) {
    showFaults(error);
  }
}

/**
 * @param {string} id
 * @param {(...files: File[]) => void} take
 */
function listenForFile(id, take) {
  const input = find(`#${id}`, HTMLInputElement);
  input.onchange = () => {
    if (input.files?.[0]) take(...input.files);
    input.value = ""; // so that a fixed file of the same name can be chosen again
  };
}

/** @param {api.Upload} [history] */
function useHistory(history) {
  state.history = history;
  read();
}

function listenForFiles() {
  const example = find("#example", HTMLSelectElement);
  example.onchange = () => example.value && open({ example: example.value }, `example:${example.value}`);
  part("example-log").onclick = () => open({ example: "shipments" }, "example:shipments");
  listenForFile("file", openFiles);
  listenForFile("mapping", loadMapping);
  part("save-mapping").onclick = saveMapping;
  listenForFile("history", (file) => api.upload(file).then(useHistory, showFaults));
  part("forget-history").onclick = () => useHistory();
  document.ondragover = (event) => {
    event.preventDefault();
    part("drop").classList.add("over");
  };
  document.ondragleave = () => part("drop").classList.remove("over");
  document.ondrop = (event) => {
    event.preventDefault();
    part("drop").classList.remove("over");
    openFiles(...(event.dataTransfer?.files ?? []));
  };
}

function listen() {
  document.onsubmit = (event) => event.preventDefault();
  document.addEventListener("keydown", (event) => event.key === "Escape" && restart("job"));
  document.addEventListener("surelane-reading", read);
  document.addEventListener("surelane-plan", () => {
    showFaults();
    jobs.forgetWeakPoints();
    evaluate();
  });
  part("reading-form").onchange = read;
  part("question-form").onchange = () => {
    showFaults();
    forgetAnswers();
    evaluate();
  };
  part("spot-premium").onchange = () => hasSpot() && aimAtCost();
  part("propose").onclick = () => {
    if (isPriced()) aimAtCost();
    choose("propose", { label: "Propose lanes, with estimated rates", flags: { propose: ["lanes"] } });
  };
  part("proceed").onclick = () => {
    showTab("decision");
    part("tab-decision").focus();
  };
  part("objective").onchange = showAim;
  part("keep").onclick = keepPlan;
  part("try").onclick = () => {
    const list = part(part("choices").hidden ? "switches" : "choices");
    list.querySelector("input")?.focus({ preventScroll: true });
    list.scrollIntoView();
  };
  part("reset").onclick = () => showPlan(today);
  part("save").onclick = save;
  part("cancel").onclick = () => restart("job");
  part("search-form").onsubmit = jobs.search;
  part("study-form").onsubmit = jobs.study;
  part("frontier-form").onsubmit = jobs.frontier;
  part("explain").onclick = jobs.explain;
  part("report").onclick = jobs.report;
}

listenToTabs();
listenForFiles();
listen();
api.start().then(({ file, examples }) => {
  for (const { name, summary } of examples) find("#example", HTMLSelectElement).add(new Option(`${name}: ${summary.replace(/; add --history.*/, "")}`, name));
  for (const { name, summary } of examples) if (summary.includes(`--history example:${name}`)) recorded.add(`example:${name}`);
  if (file) open({}, file);
}, showFaults);
