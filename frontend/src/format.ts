import { clamp } from "./player/numbers";

export const NO_VALUE = "–";

/** Whole numbers in full, and others to so many significant digits. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value == null || !Number.isFinite(value)) return NO_VALUE;
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return scientific(value, digits);
  let text;
  if (Number.isInteger(value) || size >= 10 ** (digits - 1)) text = (Math.round(value) || 0).toLocaleString("en");
  else text = value.toLocaleString("en", { minimumSignificantDigits: digits, maximumSignificantDigits: digits });
  return text.replaceAll("-", "−");
}

/** Enough significant digits to tell two numbers apart. */
export function digitsBetween(low: number | null | undefined, high: number | null | undefined): number {
  if (low == null || high == null || low === high) return 3;
  const magnitude = (value: number) => Math.floor(Math.log10(Math.abs(value)));
  return clamp(Math.max(magnitude(low), magnitude(high)) - magnitude(high - low) + 1, 3, 10);
}

/** For an axis, where room is short: 20k, 0.05, 1e−6. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-3) return scientific(value, 3);
  const short = value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 8 });
  return short.replace("K", "k").replace("-", "−");
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatMoment(moment: string): string {
  return new Date(moment).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

function scientific(value: number, digits: number): string {
  return value
    .toExponential(digits - 1)
    .replace(/\.?0*e\+?/, "e")
    .replaceAll("-", "−");
}

/** A cell, a node's value or a parameter. */
export function formatValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(formatValue).join(", ");
  if (value && typeof value === "object") return Object.entries(value).flat().map(formatValue).join(" ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  // A number that somebody typed, such as 0.15, is shown as it was typed.
  const number = value as number | null;
  return /^-?\d{1,3}\.\d{1,4}$/.test(String(number)) ? String(number).replace("-", "−") : formatNumber(number);
}
