import { expect, test } from "vitest";
import { colourBy, colourOf, cutOff, numbersOf, Shade } from "./colouring";
import { legendsOf } from "./legend";
import { type LookOptions, makeLook, paintOf } from "./look";
import { LIGHT } from "./palette";
import { closeRatio, makePicture } from "./picture";
import type { Column } from "./scene";

const KEY = ["#000000", "#808080", "#ffffff"];
const common = { colours: { light: KEY, dark: KEY }, gaps: false };

function numbers(values: number[], low = 1, high = 3, log = false): Column {
  return { name: "x", label: "X", values, numbers: null, legend: { ...common, kind: "ramp", low, high, log } };
}

function groups(values: number[]): Column {
  const named = [{ code: 1, name: "q" }];
  return { ...numbers(values), legend: { ...common, kind: "swatches", named, unnamed: 4 } };
}

const coloursOf = (column: Column) => Array.from(column.values, (_, node) => colourOf(colourBy(column, KEY), node));

const path = makePicture({
  ...{ names: ["a", "b", "c"], x: [10, 20, 30], y: [5, 5, 15], degrees: [1, 2, 1] },
  edges: { source: [0, 1], target: [1, 2] },
  directed: false,
});
const look = (options: LookOptions) => makeLook(path, LIGHT, options);

test("numbers span the legend's ramp, and gaps have no colour", () => {
  expect(coloursOf(numbers([-1, NaN, 0, 1], -1, 1))).toEqual([KEY[0], undefined, KEY[1], KEY[2]]);
  expect(coloursOf(numbers([0, 1, 10, 100], 1, 100, true))).toEqual([KEY[0], ...KEY]);
  expect(coloursOf(numbers([0, 0], 0, 0))).toEqual([KEY[1], KEY[1]]);
});

test("categories take the legend's colours, and the key names those that it names", () => {
  expect(coloursOf(groups([1, -1, 5]))).toEqual([KEY[1], undefined, KEY[2]]);
  const { shared } = legendsOf([look({ column: groups([1, 0, 2]) })], false);
  expect(shared.slice(0, 2)).toMatchObject([
    { heading: "X", text: "q", sign: { colour: KEY[1] } },
    { text: "and 4 more" },
  ]);
  expect([...numbersOf({ ...groups([1, -1, 0]), numbers: [2, 7] })]).toEqual([7, NaN, 2]);
});

test("a cutoff keeps the nodes that pass it, and the marked ones", () => {
  const marks = [{ role: "source", label: "Seeds", nodes: [3] }];
  const kept = (measure: ArrayLike<number> & Iterable<number>, threshold: number, counts = false) => [
    ...cutOff(groups([0, 1, 1, 0, 1]), measure, threshold, marks, counts).values,
  ];
  expect(kept(Float32Array.of(0.9, 0.7, 0.1, 0, NaN), 0.7)).toEqual([0, 1, -1, 0, -1]);
  expect(kept([4, 2, 3, 1, NaN], 2, true)).toEqual([-1, 0, -1, 0, -1]);
});

test("a picture keeps its proportions in the unit square", () => {
  expect([[...path.x], [...path.y]]).toEqual([
    [0, 0.5, 1],
    [0.25, 0.25, 0.75],
  ]);
  expect(path.details.edgesOf(2)).toEqual({ source: [1], target: [2] });
});

test("a close view holds a few hundred nodes, however dense they lie", () => {
  const [x, y] = [(at: number) => at % 200, (at: number) => Math.floor(at / 200)].map((place) =>
    Array.from({ length: 40_000 }, (_, at) => place(at)),
  );
  const lattice = makePicture({ x: x!, y: y!, degrees: x!, names: null, edges: path.edges, directed: false });
  expect((200 * closeRatio(lattice, 20_100)) ** 2).toSatisfy((nodes: number) => nodes > 200 && nodes < 450);
  expect(closeRatio(path, 0)).toBe(1);
});

test("visits give way to what is found, and ring a landscape", () => {
  expect(look({ column: numbers([1, 2, 3]) }).heat).toBe("fill");
  expect(look({ column: groups([0, 0, 1]) }).heat).toBe("reveal");
  expect(look({ column: numbers([1, 2, 3]), role: "landscape" }).heat).toBe("glow");
});

test("nodes outside the selection fade, and get no label", () => {
  const paint = paintOf(look({ column: groups([0, 0, 1]), selection: Uint8Array.of(0b101) }), false);
  expect([...paint.shades]).toEqual([Shade.firstValue, Shade.unselected, Shade.firstValue + 1]);
  expect([...paint.prominence]).toEqual([1, -Infinity, 1]);
});
