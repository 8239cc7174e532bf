// @ts-check
// Saving and loading the choices about a file. The saved file is one that --mapping takes.

import { mapping, upload } from "./api.js";
import { download } from "./dom.js";
import { choose, showFaults } from "./notices.js";
import { readingQuery } from "./state.js";

const savedFlags = [
  "sheet", "column", "unit", "value", "products", "matrix", "place", "decimal", "encoding", "period", "vehicle-size",
  "vehicle-load", "working-periods", "surcharge", "availability", "missing-capacity", "missing-records", "normalize",
];

export function saveMapping() {
  const flags = Object.entries(readingQuery().flags ?? {}).filter(([name]) => savedFlags.includes(name));
  const text = JSON.stringify(Object.fromEntries(flags.map(([name, values]) => [name, [values].flat()])), null, 2); // which is YAML too
  const address = URL.createObjectURL(new Blob([`${text}\n`]));
  download(address, "mapping.yaml");
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** @param {File} file */
export async function loadMapping(file) {
  try {
    choose("mapping", { label: `Read as “${file.name}” says`, flags: await mapping(await upload(file)) });
  } catch (error) {
    showFaults(error);
  }
}
