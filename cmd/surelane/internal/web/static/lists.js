// @ts-check
// The tables of candidates, and of today's sites and lanes, which can be sorted, filtered and ticked.

import { amount, money } from "./digits.js";
import { make, part } from "./dom.js";
import { pick, showPlan, state } from "./state.js";

/** @typedef {import("./api.js").Item} Item */
/** @typedef {{title: string, of: (item: Item) => string | number | undefined, format?: (value: number) => string}} Column */

/** More rows than this would slow the page down. The filter finds the others. */
const mostRows = 400;

const collator = new Intl.Collator(undefined, { numeric: true });

/**
 * @param {Item[]} items
 * @returns {Column[]} those that tell the items apart
 */
function columnsOf(items) {
  /** @type {(value: number) => string} */
  const sum = (value) => money(value, state.scenario?.currency ?? "");
  /** @type {Column[]} */
  const all = [
    { title: "Name", of: (item) => item.name },
    { title: "Kind", of: (item) => (items.some((other) => other.kind !== item.kind) ? item.kind : "") },
    { title: "Carrier", of: (item) => item.carrier },
    { title: "Capacity", of: (item) => item.capacity, format: amount },
    { title: "Build cost", of: (item) => item.build_cost, format: sum },
    { title: "Cost a year", of: (item) => item.fixed_cost, format: sum },
  ];
  return all.filter((column) => items.some(column.of));
}

class List {
  /**
   * @param {string} id of the element to fill
   * @param {Item[]} items
   * @param {(item: Item) => boolean} isTicked
   * @param {(item: Item, ticked: boolean) => void} onTick
   */
  constructor(id, items, isTicked, onTick) {
    this.id = id;
    this.items = items;
    this.isTicked = isTicked;
    this.onTick = onTick;
    this.columns = columnsOf(items);
    this.filter = make("input", { type: "search", placeholder: "Filter by name, kind or carrier", ariaLabel: "Filter", oninput: () => this.fill() });
    this.count = make("span", { className: "note" });
    this.body = make("tbody", {});
    /** @type {Column[]} */
    const sortable = [{ title: "✓", of: (item) => Number(!isTicked(item)) }, ...this.columns];
    this.heads = sortable.map((column) => {
      const head = make("th", { scope: "col", className: column.format ? "number" : "" });
      head.append(make("button", { type: "button", ariaLabel: `Sort by ${column.title.replace("✓", "tick")}`, onclick: () => this.sort(column, head) }, column.title));
      return head;
    });
    const table = make("table", {}, make("thead", {}, make("tr", {}, ...this.heads)), this.body);
    part(id).replaceChildren(make("p", { className: "actions" }, this.filter, this.count), make("div", { className: "list" }, table));
    this.fill();
  }

  /**
   * @param {Column} column
   * @param {HTMLElement} head
   */
  sort(column, head) {
    const sign = head.ariaSort === "ascending" ? -1 : 1;
    for (const other of this.heads) other.ariaSort = null;
    head.ariaSort = sign > 0 ? "ascending" : "descending";
    this.items = this.items.toSorted((a, b) => {
      const [x, y] = [column.of(a), column.of(b)];
      return sign * (column.format ? Number(x ?? Infinity) - Number(y ?? Infinity) : collator.compare(String(x ?? ""), String(y ?? "")));
    });
    this.fill();
  }

  fill() {
    const words = this.filter.value.toLowerCase().split(" ");
    const found = this.items.filter((item) => words.every((word) => `${item.name} ${item.id} ${item.kind} ${item.carrier ?? ""}`.toLowerCase().includes(word)));
    this.body.replaceChildren(...found.slice(0, mostRows).map((item, i) => this.row(item, `${this.id}-${i}`)));
    this.count.textContent = `${amount(Math.min(found.length, mostRows))} of ${amount(this.items.length)} shown`;
  }

  /**
   * @param {Item} item
   * @param {string} id for its box
   * @returns {HTMLElement}
   */
  row(item, id) {
    const box = make("input", { type: "checkbox", id, value: item.id, checked: this.isTicked(item), onchange: () => this.onTick(item, box.checked) });
    const cells = this.columns.slice(1).map(({ of, format }) => {
      const value = of(item) ?? "";
      return make("td", { className: format ? "number" : "" }, format && typeof value === "number" ? format(value) : String(value));
    });
    return make("tr", {}, make("td", {}, box), make("td", {}, make("label", { htmlFor: id }, item.name)), ...cells);
  }

  showTicks() {
    const ticked = new Set(this.items.filter(this.isTicked).map((item) => item.id));
    for (const box of this.body.querySelectorAll("input")) box.checked = ticked.has(box.value);
  }
}

/** @type {List[]} */
let lists = [];

/**
 * A tick brings along what a candidate needs, and taking one away takes along those that need it.
 * @param {Item} item
 * @param {boolean} ticked
 */
function tick(item, ticked) {
  const touched = new Set([item]);
  for (const { id, needs = [] } of touched) {
    for (const next of ticked ? pick(needs) : pick(state.plan.add).filter((other) => other.needs?.includes(id))) touched.add(next);
  }
  const ids = [...touched].map(({ id }) => id);
  showPlan({ ...state.plan, add: [...state.plan.add.filter((id) => !ids.includes(id)), ...(ticked ? ids : [])] });
}

/** @param {import("./api.js").Description} scenario */
export function showLists({ candidates, existing }) {
  part("choices").hidden = !candidates.length;
  part("switches").hidden = !existing.length;
  lists = [
    new List("candidates", candidates, ({ id }) => state.plan.add.includes(id), tick),
    new List("existing", existing, ({ id }) => !state.plan.off.includes(id), ({ id }, on) =>
      showPlan({ ...state.plan, off: on ? state.plan.off.filter((other) => other !== id) : [...state.plan.off, id] })),
  ];
}

export function showTicks() {
  for (const list of lists) list.showTicks();
}
