// @ts-check
// The page's side of the JSON API that docs/web.md describes.

/** @typedef {Record<string, string | string[]>} Flags */
/** @typedef {{file?: {name: string, data: string}, example?: string}} Source */
/** @typedef {Source & {flags?: Flags, search?: string}} Query */
/** @typedef {{text: string}} Message */
/** @typedef {{id: string, name: string, build_cost: number}} Candidate */
/**
 * @typedef {object} Description
 * @property {string} name
 * @property {string} note
 * @property {string} unit
 * @property {string[]} nodes
 * @property {string[]} sources
 * @property {string[]} sinks
 * @property {number | null} demand
 * @property {boolean} in_percent
 * @property {boolean} complete
 * @property {Candidate[]} candidates
 * @property {Message[]} warnings
 */
/** @typedef {{done: number, step: string, plans_scored?: number, best?: string[], reliability?: number}} Progress */
/** @typedef {{id: string, warnings: Message[], text?: string, svg?: string, html?: string}} Done */

/** What the server found wrong with a file or a setting. */
export class Faults extends Error {
  /** @param {Message[]} messages */
  constructor(messages) {
    super(messages.map((m) => m.text).join("\n"));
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
 * Runs a job to its end. Aborting the signal stops it on the server too.
 * @param {"evaluate" | "optimize" | "report"} job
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
      /** @type {{progress?: Progress, done?: Done, faults?: Message[]}} */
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
 * @returns {Promise<Source>}
 */
export function upload(file) {
  const mostMegabytes = 24; // the server's limit; past it, a browser may never get to read the refusal
  return new Promise((resolve, reject) => {
    if (file.size > mostMegabytes * 2 ** 20) {
      throw new Faults([{ text: `${file.name}: the file is larger than the page's limit of ${mostMegabytes} MB (use the command line)` }]);
    }
    const reader = new FileReader();
    reader.onload = () => resolve({ file: { name: file.name, data: String(reader.result).split(",")[1] ?? "" } });
    reader.onerror = () => reject(new Faults([{ text: `${file.name}: the browser cannot read this file` }]));
    reader.readAsDataURL(file);
  });
}
