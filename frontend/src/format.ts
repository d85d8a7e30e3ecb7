import { clamp, extent } from "./numbers";

export const NO_VALUE = "–";

// Numbers nearer than this, as a share of their size, differ only by rounding.
const ROUNDING = 1e-11;

// Making a format takes far longer than using one.
const formats = new Map<string, Intl.NumberFormat>();

function written(value: number, rule: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(rule);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en", rule));
  return formats.get(key)!.format(value);
}

/** So many significant digits, and always all of the whole part. The rules are those of sampler_core/wording.py. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value == null || !Number.isFinite(value)) return NO_VALUE;
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return scientific(value, digits);
  const whole = Number.isInteger(value) || size >= 10 ** (digits - 1);
  const rule = whole
    ? { maximumFractionDigits: 0 }
    : { minimumSignificantDigits: digits, maximumSignificantDigits: digits };
  return written(value || 0, rule).replace("-", "−");
}

/** Enough significant digits to show how these differ. Values near a million may do so only in their decimals. */
export function digitsAmong(values: unknown[]): number {
  const [least, most] = extent(values.filter((value) => typeof value === "number")) ?? [0, 0];
  const [size, spread] = [Math.max(Math.abs(least), Math.abs(most)), most - least];
  return spread > ROUNDING * size && spread < Infinity ? Math.max(3, Math.ceil(Math.log10(size / spread)) + 1) : 3;
}

/** Enough significant digits to tell two numbers apart. */
export function digitsBetween(low: number | null | undefined, high: number | null | undefined): number {
  return digitsAmong([low, high]);
}

/** For an axis, where room is short: 20k, 0.05, 1e−6. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-3) return scientific(value, 3);
  const short = written(value, { notation: "compact", maximumSignificantDigits: 8 });
  return short.replace("K", "k").replace("-", "−");
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatMoment(moment: string): string {
  return new Date(moment).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

function scientific(value: number, digits: number): string {
  const text = written(value, { notation: "scientific", maximumSignificantDigits: digits });
  return text.replace("E", "e").replaceAll("-", "−");
}

/** A cell or a node's value. */
export function formatValue(value: unknown, digits = 3): string {
  return typeof value === "number" || value == null ? formatNumber(value, digits) : String(value);
}

/** A parameter's value, with numbers as they would be typed. */
export function formatSetting(value: unknown): string {
  if (Array.isArray(value)) return value.map(formatSetting).join(", ");
  if (value && typeof value === "object") return Object.entries(value).flat().map(formatSetting).join(" ");
  return typeof value === "boolean" ? (value ? "yes" : "no") : String(value);
}

/** A rough span of time, since it is only ever an estimate. */
export function formatDuration(seconds: number): string {
  if (seconds < 55) return counted(seconds < 10 ? Math.ceil(seconds) : 5 * Math.round(seconds / 5), "second");
  if (seconds < 90 * 60) return counted(Math.round(seconds / 60), "minute");
  const hours = Math.round(seconds / 3600);
  return hours < 48 ? counted(hours, "hour") : counted(Math.round(hours / 24), "day");
}

export function formatBytes(bytes: number): string {
  const power = clamp(Math.floor(Math.log2(bytes) / 10), 0, 4);
  return `${formatNumber(bytes / 1024 ** power, 2)} ${["bytes", "KiB", "MiB", "GiB", "TiB"][power]}`;
}
