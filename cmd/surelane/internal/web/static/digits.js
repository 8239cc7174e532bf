// @ts-check
// Managers' digits. Nothing short of certainty reads as 100%, and figures that differ never read the same.

/** @typedef {(value: number, extra: number) => string} Format writes a number, with some digits more than it needs alone */

const mostExtra = 8;
/** A range is too wide to leave out from one point either side of a chance, or from a quarter of any other figure. */
const [widePoints, wideShare] = [0.01, 0.25];

/**
 * @param {number} value
 * @returns {string}
 */
export const amount = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });

/** @type {Format} */
export function percent(value, extra) {
  if (value === 0 || value === 1) return `${100 * value}%`;
  let decimals = 1;
  while (decimals < 13 && Number((100 * value).toFixed(decimals)) % 100 === 0) decimals++;
  return `${(100 * value).toFixed(decimals + extra)}%`;
}

/** @type {Format} */
export function quantity(value, extra) {
  return value.toLocaleString("en", { maximumSignificantDigits: Math.max(2, Math.trunc(value).toString().length) + extra });
}

/**
 * @param {number} value
 * @param {string} currency a code such as USD, a sign, or nothing
 * @param {number} [digits] how many count; all the whole ones if left out
 * @returns {string}
 */
export function money(value, currency, digits) {
  const rounding = digits ? { maximumSignificantDigits: digits } : { maximumFractionDigits: Math.abs(value) < 100 ? 2 : 0 };
  const signs = new Map(Object.entries({ USD: "$", EUR: "€", GBP: "£", JPY: "¥", CNY: "¥" }));
  const sign = signs.get(currency.toUpperCase()) ?? (currency.length > 1 ? `${currency}\u00a0` : currency);
  return `${value < 0 ? "−" : ""}${sign}${Math.abs(value).toLocaleString("en", rounding)}`;
}

/** @type {Format} a time to pay back, which is 0 if nothing is paid */
export function payback(years) {
  const months = Math.ceil(12 * years);
  if (!years) return "–";
  if (years === Infinity) return "never";
  return months < 24 ? `${months} month${months > 1 ? "s" : ""}` : `${years.toFixed(1)} years`;
}

/**
 * Writes figures that stand side by side. Those that are not exact get a "≈", and on a second line their range if it is wide.
 * @param {(import("./api.js").Figure | undefined)[]} figures
 * @param {Format} format
 * @returns {string[]}
 */
export function sideBySide(figures, format) {
  const values = figures.flatMap((f) => (f ? [f.value] : []));
  const different = new Set(values.map((value) => value.toPrecision(11))).size;
  let extra = 0;
  while (extra < mostExtra && new Set(values.map((value) => format(value, extra))).size < different) extra++;
  return figures.map((f) => {
    if (!f || f.kind === "exact") return f ? format(f.value, extra) : "";
    if (format === percent && f.lower <= 0 && f.upper >= 1) return "unknown";
    if (format === percent && f.value === 1 && f.lower < 1) return `≥\u00a0${bound(f.lower, Math.floor)}`;
    const margin = Math.max(f.upper - f.value, f.value - f.lower);
    const isWide = margin > (format === percent ? widePoints : wideShare * Math.abs(f.value));
    return `≈\u00a0${format(f.value, extra)}${isWide ? `\n${format(f.lower, 0)} to ${format(f.upper, 0)}` : ""}`;
  });
}

/**
 * Writes a chance in percent, rounded so that it still is a bound.
 * @param {number} chance
 * @param {(value: number) => number} round
 * @returns {string}
 */
export function bound(chance, round) {
  const decimals = Math.max(1, Math.min(13, Math.ceil(-Math.log10(1 - chance)) - 1));
  return `${(round(chance * 10 ** (decimals + 2)) / 10 ** decimals).toFixed(decimals)}%`;
}

/**
 * Names the first few of a list.
 * @param {string[]} names
 * @param {number} most
 * @returns {string}
 */
export function few(names, most) {
  return names.length > most ? `${names.slice(0, most).join(", ")} and ${names.length - most} more` : names.join(", ");
}
