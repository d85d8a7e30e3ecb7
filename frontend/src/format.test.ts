import { expect, test } from "vitest";
import cases from "../../tests/support/number_cases.json";
import { digitsAmong, digitsBetween, formatNumber, formatSetting, formatTick, formatValue } from "./format";

// The library's tests hold it to the same cases.
test.each(cases.number as [number | null, number, string][])("%d to %d digits reads %s", (value, digits, text) =>
  expect(formatNumber(value, digits)).toBe(text),
);

test.each(cases.digits as [number[], number][])("%j need %d digits", (values, digits) =>
  expect(digitsAmong(values)).toBe(digits),
);

test.each([
  [0.10001, 0.10004],
  [999999.2, 999999.7],
  [0, 0.004],
  [-3.00002, -3.00001],
])("the ends of the interval from %d to %d read differently", (low, high) => {
  const digits = digitsBetween(low, high);
  expect(formatNumber(low, digits)).not.toBe(formatNumber(high, digits));
});

test("ticks are short", () => {
  expect([20000, 0.05, 1e-6, 0, -1500].map(formatTick)).toEqual(["20k", "0.05", "1e−6", "0", "−1.5k"]);
});

test("a name that looks like a number stays as it is", () => {
  expect(["007", "12345", 12345].map((value) => formatValue(value))).toEqual(["007", "12345", "12,345"]);
});

test("a setting reads as it would be typed", () => {
  expect(formatSetting([12345, 0.123456, true])).toBe("12345, 0.123456, yes");
});
