import { expect, test } from "vitest";
import type { Curve, Result } from "../api/types";
import { LIGHT } from "../player/palette";
import { axisRange, drawable, logTicks, plotsOf, pointAt } from "./lines";

const LOG = { label: "", log: true };

function curve(name: string, label: string | null = null): Curve {
  const points = { x: [1, 100, 1000], y: [100, 1, 0], low: null, high: null, ticks: [2, 4, 6] };
  return { name, title: name, x_axis: LOG, y_axis: LOG, label, style: null, ...points };
}

const result = {
  display: { method: "one" },
  methods: [
    { name: "one", repeats: 2, curves: [curve("error"), curve("found"), curve("error", "theory")] },
    { name: "two", repeats: 2, curves: [curve("error")] },
  ],
  curves: [curve("error", "independent draws")],
} as Result;
const [error, found] = plotsOf(result, LIGHT);

test("curves of one name share a plot, and a method keeps its colour", () => {
  expect(error!.lines.map(({ label, style }) => `${label} ${style}`)).toEqual([
    "one solid",
    "one: theory dashed",
    "two solid",
    "independent draws dashed",
  ]);
  expect(found!.lines[0]!.colour).toBe(error!.lines[0]!.colour);
  expect(new Set(error!.lines.map(({ colour }) => colour)).size).toBe(3);
});

test("the charts of the method on show come first", () => {
  const exact = { name: "exact", repeats: 0, curves: [curve("size")] };
  const plots = plotsOf({ ...result, methods: [exact, ...result.methods] } as Result, LIGHT);
  expect(plots.map(({ name }) => name)).toEqual(["error", "found", "size"]);
});

test("the cursor stays on the drawn line, which leaves out zero on a log axis", () => {
  const line = error!.lines[0]!;
  expect(drawable(error!, line)).toEqual([0, 1]);
  expect([1, 3, 9].map((time) => pointAt(error!, line, time))).toEqual([null, { x: 10, y: 10 }, { x: 100, y: 1 }]);
});

test("an axis has room even for one value or none", () => {
  for (const values of [[5], [0], []]) {
    for (const log of [true, false]) {
      const [least, most] = axisRange(values, { label: "", log }, 0.05);
      expect(most).toBeGreaterThan(least);
    }
  }
});

test("a log axis has round ticks at any span", () => {
  expect(logTicks(0.8, 60, 6)).toEqual([1, 2, 5, 10, 20, 50]);
  expect(logTicks(1e-9, 1, 4)).toEqual([1e-9, 1e-6, 1e-3, 1]);
  expect(logTicks(1.1, 1.3, 5)).toEqual([1.1, 1.3]);
});
