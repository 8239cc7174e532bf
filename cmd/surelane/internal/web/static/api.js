// @ts-check
// The page's side of the JSON API that docs/web.md describes.

/** @typedef {Record<string, string | string[]>} Flags */
/** @typedef {{name: string, data: string}} Upload */
/** @typedef {{file?: Upload, example?: string}} Source */
/** @typedef {Source & {flags?: Flags, history?: Upload, currency?: string, quick?: boolean, search?: string}} Query */
/** @typedef {{label: string, flags: Record<string, string[]>}} Choice */
/** @typedef {{plain: string, choices?: Choice[], fields?: string[], aside?: boolean}} Notice */
/** @typedef {{header: string, key: string, note?: string}} Column */
/** @typedef {{name: string, role: string, rows: number, columns: Column[], first_rows: string[][]}} Sheet */
/** @typedef {{key: string, label: string}} Option */
/** @typedef {Option & {columns: Option[]}} Role */
/** @typedef {{sheets: Sheet[], assumptions: string[], faults: Notice[], warnings: Notice[], roles: Role[], places?: {node: string, place: string}[]}} Reading */
/** @typedef {{id: string, name: string, kind: string, carrier?: string, capacity?: number, build_cost: number, fixed_cost: number, needs?: string[]}} Item */
/**
 * @typedef {object} Description
 * @property {string} name
 * @property {string} note
 * @property {string} unit
 * @property {string} period
 * @property {string} currency
 * @property {number} years
 * @property {number} discount_rate
 * @property {number} periods
 * @property {string[]} nodes
 * @property {string[]} sources
 * @property {string[]} sinks
 * @property {number | null} demand
 * @property {number | string} supply
 * @property {boolean} in_percent
 * @property {boolean} complete
 * @property {boolean} priced
 * @property {boolean} spot
 * @property {boolean} may_be_late
 * @property {{volume: number, freight?: Figure, freight_per_unit?: Figure, site_costs?: Figure, fill_rate?: Figure, baseline_check?: string[]}} [yearly]
 * @property {Item[]} candidates
 * @property {Item[]} existing
 */
/** @typedef {{value: number, lower: number, upper: number, kind: string}} Figure */
/**
 * @typedef {object} Result
 * @property {number} reliability
 * @property {number} lower
 * @property {number} upper
 * @property {string} kind
 * @property {Figure} [fill_rate]
 * @property {Figure} [on_time_rate]
 * @property {{share: Figure, premium: Figure}} [spot]
 * @property {Figure} [expected_shortfall]
 * @property {Figure} [total_cost]
 * @property {Figure} [saving]
 */
/** @typedef {{results?: Result[], baseline?: Result, plans?: (Result & {add: string[]})[]}} Answer */
/** @typedef {{done: number, step: string, plans_scored?: number, best?: string[], reliability?: number, figure?: number, best_possible?: number}} Progress */
/** @typedef {{id: string, answer: Answer, warnings: Notice[], svg?: string, html?: string}} Done */
/** @typedef {"evaluate" | "optimize" | "sweep" | "explain" | "report"} Job */

/** What the server found wrong with a file or a setting. */
export class Faults extends Error {
  /** @param {Notice[]} notices */
  constructor(notices) {
    super(notices.map((n) => n.plain).join("\n"));
    this.notices = notices;
  }
}

/**
 * @param {string} path
 * @param {Query} [query] makes it a POST
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
async function send(path, query, signal) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(query), signal };
  const response = await fetch(`api/${path}`, query && post);
  if (!response.ok) throw new Faults((await response.json()).faults);
  return response;
}

/** @returns {Promise<{file?: string, examples: {name: string, summary: string}[]}>} */
export async function start() {
  return (await send("start")).json();
}

/**
 * @param {Query} query
 * @param {AbortSignal} signal
 * @returns {Promise<Description>}
 */
export async function describe(query, signal) {
  return (await send("scenario", query, signal)).json();
}

/**
 * @param {Query} query
 * @param {AbortSignal} signal
 * @returns {Promise<Reading>}
 */
export async function read(query, signal) {
  return (await send("reading", query, signal)).json();
}

/**
 * @param {Query} query
 * @returns {Promise<Blob>}
 */
export async function workbook(query) {
  return (await send("workbook", query)).blob();
}

/**
 * Runs a job to its end. Aborting the signal stops it on the server too.
 * @param {Job} job
 * @param {Query} query
 * @param {AbortSignal} signal
 * @param {(progress: Progress) => void} [onProgress]
 * @returns {Promise<Done>}
 */
export async function run(job, query, signal, onProgress) {
  const reader = (await send(job, query, signal)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  /** @type {Done | undefined} */
  let done;
  for (let chunk; (chunk = (await reader?.read())?.value) !== undefined; ) {
    const lines = (pending + chunk).split("\n");
    pending = lines.pop() ?? "";
    for (const line of lines) {
      /** @type {{progress?: Progress, done?: Done, faults?: Notice[]}} */
      const event = JSON.parse(line);
      if (event.faults) throw new Faults(event.faults);
      if (event.progress) onProgress?.(event.progress);
      done = event.done;
    }
  }
  signal.throwIfAborted();
  if (!done) throw new Error("the reply was cut short");
  return done;
}

/**
 * @param {File} file
 * @returns {Promise<Upload>}
 */
export function upload(file) {
  const mostMegabytes = 24; // the server's limit; past it, a browser may never get to read the refusal
  return new Promise((resolve, reject) => {
    if (file.size > mostMegabytes * 2 ** 20) {
      throw new Faults([{ plain: `${file.name}: the file is larger than the page's limit of ${mostMegabytes} MB (use the command line)` }]);
    }
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: String(reader.result).split(",")[1] ?? "" });
    reader.onerror = () => reject(new Faults([{ plain: `${file.name}: the browser cannot read this file` }]));
    reader.readAsDataURL(file);
  });
}

/**
 * @param {Upload} file a saved mapping
 * @returns {Promise<Record<string, string[]>>} its flags
 */
export const mapping = async (file) => (await (await send("mapping", { file })).json()).flags;
