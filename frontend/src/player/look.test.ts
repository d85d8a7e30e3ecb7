import { expect, test } from "vitest";
import { colourBy, cutOff } from "./colouring";
import { makeLook } from "./look";
import { categoryColour, LIGHT } from "./palette";
import { makePicture, neighbours } from "./picture";
import type { Column } from "./scene";

function column(values: (number | null)[], categories: string[] = []): Column {
  const kind = categories.length ? "category" : "number";
  return { name: "x", label: "X", kind, values, categories, low: null, high: null };
}

const path = {
  nodes: { label: ["a", "b", "c"], x: [10, 20, 30], y: [5, 5, 15], degree: [1, 2, 1] },
  edges: { source: [0, 1], target: [1, 2] },
  directed: false,
  backdrop: null,
};

test("numbers span the ramp, and gaps have no colour", () => {
  const { colours, key } = colourBy(column([-1, null, 0, 1]), LIGHT);
  expect(colours).toEqual([LIGHT.ramp[0], null, LIGHT.ramp[2], LIGHT.ramp[4]]);
  expect(key).toMatchObject({ low: -1, high: 1, log: false });
});

test("skewed numbers take a log scale, with zero at its foot", () => {
  const { colours, key } = colourBy(column([0, 1, 10, 100]), LIGHT);
  expect(colours).toEqual([LIGHT.ramp[0], LIGHT.ramp[0], LIGHT.ramp[2], LIGHT.ramp[4]]);
  expect(key).toMatchObject({ low: 1, high: 100, log: true });
});

test("a constant column takes the middle of the ramp", () => {
  expect(colourBy(column([0, 0]), LIGHT).colours).toEqual([LIGHT.ramp[2], LIGHT.ramp[2]]);
});

test("sixty categories have sixty colours", () => {
  expect(new Set(Array.from({ length: 60 }, (_, code) => categoryColour(LIGHT, code))).size).toBe(60);
});

test("a cutoff keeps the nodes that reach it, and the marked ones", () => {
  const marks = [{ role: "source", label: "Seeds", nodes: [3] }];
  const kept = cutOff(column([0, 1, 1, 0, 1], ["p", "q"]), column([0.5, 0.2, 0.1, 0, null]), 0.2, marks);
  expect(kept.values).toEqual([0, 1, null, 0, null]);
  expect(colourBy(kept, LIGHT).key).toMatchObject({
    entries: [
      { name: "p", count: 2 },
      { name: "q", count: 1 },
    ],
  });
});

test("a picture keeps its proportions in the unit square", () => {
  const { x, y, edges } = makePicture(path);
  expect([[...x], [...y]]).toEqual([
    [0, 0.5, 1],
    [0.25, 0.25, 0.75],
  ]);
  expect(neighbours(edges, 1)).toEqual([0, 2]);
});

test("visits give way to what is found, and ring a landscape", () => {
  const look = (...showing: Parameters<typeof makeLook>[2][]) => makeLook(makePicture(path), LIGHT, ...showing);
  expect(look({ column: column([1, 2, 3]) }).heat).toBe("fill");
  expect(look({ column: column([0, 0, 1], ["p", "q"]) }).heat).toBe("reveal");
  expect(look({ column: column([1, 2, 3]), role: "landscape" })).toMatchObject({
    heat: "glow",
    colouring: { key: { ramp: LIGHT.landscape } },
  });
});
