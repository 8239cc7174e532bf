// @ts-check
// The view "Your data": what was understood of a file, and the drop-downs that say otherwise.

import { amount } from "./digits.js";
import { find, link, make, part } from "./dom.js";
import { choose, noticeItem } from "./notices.js";
import { changed, state } from "./state.js";

/** @typedef {import("./api.js").Sheet} Sheet */

/** @type {import("./api.js").Role[]} what a sheet may hold, as the server last said */
let roles = [];

/**
 * @param {import("./api.js").Option[]} options
 * @returns {Record<string, string>}
 */
const labelsOf = (options) => Object.fromEntries(options.map(({ key, label }) => [key, label]));

/**
 * @param {Sheet} sheet
 * @returns {Record<string, string>} what its columns may mean
 */
function keysOf({ role }) {
  const held = role ? role.split(", ") : ["routes", "nodes", "log"];
  return labelsOf(roles.filter(({ key }) => held.includes(key)).flatMap(({ columns }) => columns));
}

/**
 * @param {string} about names the choice, and the control, which keeps the focus when the view is drawn again
 * @param {string} label
 * @param {Record<string, string>} options
 * @param {string} value
 * @param {(value: string) => import("./api.js").Choice} choiceOf
 * @returns {HTMLSelectElement}
 */
function dropDown(about, label, options, value, choiceOf) {
  const all = { ...options, [value]: options[value] ?? value.replaceAll("_", " ") };
  const select = make("select", { ariaLabel: label, name: about }, ...Object.entries(all).map(([key, words]) => new Option(words, key)));
  select.value = value;
  select.onchange = () => choose(about, choiceOf(select.value));
  return select;
}

/**
 * @param {string} header
 * @param {string} key what the column means
 * @returns {HTMLInputElement} for its unit, or for what the words of a category mean
 */
function unitField(header, key) {
  const isCategory = ["status", "kind", "accepted"].includes(key);
  const about = `${isCategory ? "values" : "unit"} ${header}`;
  const given = state.choices.get(about)?.flags;
  const field = make("input", {
    ariaLabel: isCategory ? `What the words under ${header} mean` : `Unit of ${header}`, autocomplete: "off",
    placeholder: isCategory ? `such as Word=${{ status: "candidate", kind: "depot" }[key] ?? "yes"}` : "unit, such as t/week",
    value: given?.value?.join("; ") ?? given?.unit?.[0].slice(header.length + 1) ?? "",
  });
  const isName = ["id", "from", "to", "carrier", "mode", "date", "commodity", "label", "hits", "served_from", "period"].includes(key);
  if (isName) field.style.visibility = "hidden";
  field.onchange = () => {
    const text = field.value.trim();
    if (!text) return state.choices.delete(about) && changed("reading");
    return isCategory || text.includes("=")
      ? choose(about, { label: `Under “${header}”: ${text}`, flags: { value: text.split(";").map((pair) => pair.trim()) } })
      : choose(about, { label: `“${header}” counts in ${text}`, flags: { unit: [`${header}=${text}`] } });
  };
  return field;
}

/**
 * @param {Sheet} sheet
 * @param {import("./api.js").Column} column
 * @param {boolean} isOneOfSeveral
 * @returns {HTMLElement}
 */
function columnView(sheet, { header, key, note }, isOneOfSeveral) {
  const keys = keysOf(sheet);
  const about = `column ${sheet.name} ${header}`;
  const scope = isOneOfSeveral && sheet.name ? `${sheet.name}.` : "";
  const chosen = state.choices.get(about)?.flags.column[0].slice(scope.length).split("=")[0] ?? ""; // a table that is not read yet tells nothing
  const meaning = dropDown(about, `Meaning of ${header}`, { ...keys, ignore: "Ignore" }, key || (chosen in keys ? chosen : "ignore"), (value) =>
    value === "ignore"
      ? { label: `Leave out the column “${header}”`, flags: { column: [`ignore=${header}`] } }
      : { label: `Read “${header}” as ${(keys[value] ?? value).toLowerCase()}`, flags: { column: [`${scope}${value}=${header}`] } },
  );
  const title = make("strong", {}, note ? `${header} (${note})` : header);
  return make("div", { className: meaning.value === "ignore" ? "unread" : "" }, title, meaning, unitField(header, meaning.value));
}

/**
 * @param {Sheet} sheet
 * @param {boolean} isOneOfSeveral
 * @returns {HTMLElement}
 */
function sheetView(sheet, isOneOfSeveral) {
  const name = sheet.name || (sheet.role === "history" && state.history?.name) || state.fileName;
  const title = make("div", { className: "sheet-title" }, make("h3", {}, name, " ", make("small", {}, sheet.rows ? `${amount(sheet.rows)} rows` : "")));
  if (sheet.name) {
    const labels = labelsOf(roles);
    const options = { [sheet.role || "ignore"]: sheet.role.split(", ").map((role) => labels[role] ?? role).join(", "), ...labels };
    title.append(dropDown(`sheet ${sheet.name}`, `What the sheet ${sheet.name} holds`, options, sheet.role || "ignore", (role) => ({
      label: `The sheet “${sheet.name}”: ${options[role].toLowerCase()}`, flags: { sheet: [`${sheet.name}=${role}`] },
    })));
  }
  if (!sheet.columns.length) return title;
  const columns = sheet.columns.map((column, i) => {
    const view = columnView(sheet, column, isOneOfSeveral);
    view.append(...sheet.first_rows.map((row) => make("span", { title: row[i] }, row[i] || "\u00a0")));
    return view;
  });
  return make("div", {}, title, make("div", { className: "sheet" }, ...columns));
}

/**
 * @param {import("./api.js").Description} s
 * @returns {HTMLElement[]}
 */
function totals(s) {
  const per = `${s.unit} ${s.period && !s.unit.includes(s.period) ? `a ${s.period}` : ""}`;
  /** @type {(kind: string) => number} */
  const count = (kind) => s.existing.filter((item) => item.kind === kind).length;
  /** @type {[string, number | string | null, string?][]} */
  const all = [
    ["Lanes", count("lane")], ["Plants", count("plant")], ["Depots and hubs", count("depot")], ["Customers", s.sinks.length],
    ["Candidates", s.candidates.length], ["Supply", typeof s.supply === "number" ? s.supply : null, per], ["Demand", Number(s.demand?.toPrecision(6)), per], ["Periods on record", s.periods],
    ["Volume a year", Math.round(s.yearly?.volume ?? 0), s.unit],
    ["Delivered today", Number(((s.yearly?.fill_rate?.value ?? 0) * 100).toPrecision(3)), `% (${s.yearly?.fill_rate?.kind})`],
    ["Freight a year", Math.round(s.yearly?.freight?.value ?? 0), `${s.currency} (${s.yearly?.freight?.kind})`],
    ["Freight a unit", Number(s.yearly?.freight_per_unit?.value.toPrecision(4) ?? 0), `${s.currency} (${s.yearly?.freight?.kind})`],
    ["Costs at sites a year", Math.round(s.yearly?.site_costs?.value ?? 0), `${s.currency} (${s.yearly?.site_costs?.kind})`],
  ];
  return all.filter(([name, value]) => value || name === "Candidates").map(([name, value, unit = ""]) =>
    make("div", {}, make("dt", {}, name), make("dd", {}, make("strong", {}, amount(Number(value))), unit)));
}

/**
 * @param {string} id
 * @param {HTMLElement[]} items
 */
function fillList(id, items) {
  part(id).hidden = !items.length;
  find(`#${id} ul`, HTMLElement).replaceChildren(...items);
}

/** @param {import("./api.js").Reading | undefined} reading */
export function showReading(reading) {
  const { scenario } = state;
  const focused = document.activeElement?.closest("#sheets select")?.getAttribute("name");
  const wasInView = document.activeElement?.closest("#doubts, #asides, #settled");
  const sheets = reading?.sheets ?? [];
  if (reading?.roles.length) roles = reading.roles;
  part("totals").replaceChildren(...(scenario ? totals(scenario) : []));
  const hasCosts = scenario?.priced || scenario?.candidates.some((c) => c.build_cost || c.fixed_cost);
  const noCurrency = hasCosts && !scenario?.currency ? [{ plain: "The file names no currency.", fields: ["currency"] }] : [];
  const isFarShort = (scenario?.yearly?.fill_rate?.upper ?? 1) < 0.6;
  const farShort = isFarShort ? [{ plain: "As it is read, today’s network delivers far less than the demand. If it does better, check the units and periods of the columns below." }] : [];
  const warnings = reading?.warnings ?? [];
  part("doubts").replaceChildren(...[...farShort, ...warnings.filter((w) => !w.aside), ...noCurrency].map((warning) => noticeItem(warning, false)));
  fillList("asides", warnings.filter((w) => w.aside).map((warning) => noticeItem(warning, false)));
  part("proceed").hidden = !scenario;
  part("note").textContent = scenario?.note ?? "";
  fillList("assumed", (reading?.assumptions ?? []).map((text) => make("li", {}, text)));
  fillList("baseline", (scenario?.yearly?.baseline_check ?? []).map((text) => make("li", {}, `${text}.`)));
  fillList("places", (reading?.places ?? []).map(({ node, place }) => make("li", {}, `${node}: ${place}`)));
  fillList("settled", [...state.choices].map(([about, { label }]) =>
    make("li", {}, label, " ", link("Undo", `Undo: ${label}`, () => state.choices.delete(about) && changed("reading")))));
  const readFirst = sheets.toSorted((a, b) => Number(!a.role) - Number(!b.role));
  part("sheets").replaceChildren(...readFirst.map((sheet) => sheetView(sheet, sheets.length > 1)));
  part("history-name").textContent = state.history?.name ?? "";
  part("forget-history").hidden = !state.history;
  [...part("sheets").querySelectorAll("select")].find((select) => select.name === focused)?.focus();
  if (wasInView) part("proceed").focus({ preventScroll: true });
}
