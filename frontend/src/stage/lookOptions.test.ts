import { expect, test } from "vitest";
import { shownMethods } from "../api/methods";
import type { Display, Result, Scene } from "../api/types";
import { colourChoices, drawnNode, lookOptionsOf } from "./lookOptions";

const column = (name: string, values: (number | null)[] = []) => ({ name, label: name, values });
const scene = {
  nodes: { index: [4, 70], degree: [1, 1] },
  columns: [column("team"), column("chance")],
  marks: [],
  methods: [
    {
      name: "walk",
      trace: null,
      columns: [
        column("group", [0, null]),
        column("nearest", [0, 1]),
        column("chance", [0.5, 0.1]),
        column("chance_low"),
      ],
    },
  ],
} as unknown as Scene;
const display = {
  colour: "group",
  cutoff: { parameter: "threshold", column: "chance", reveals: "nearest" },
} as Display;

test("the stored colours show until the threshold is moved", () => {
  const shown = (threshold: number | null) => lookOptionsOf(scene, display, "walk", {}, threshold).column?.values;
  expect([null, 0.1, 0.6].map(shown)).toEqual([
    [0, null],
    [0, 1],
    [null, null],
  ]);
});

test("any column can be chosen, a method's own first", () => {
  expect(colourChoices(scene, "walk").map(({ name }) => name)).toEqual([
    "group",
    "nearest",
    "chance",
    "team",
    "degree",
  ]);
  expect(lookOptionsOf(scene, display, "walk", { colour: "chance" }, null)).toMatchObject({
    role: "chosen",
    column: { values: [0.5, 0.1] },
  });
});

test("an address that names what is not there falls back", () => {
  const result = { methods: [{ name: "a" }, { name: "b" }], display: { method: "b" } } as Result;
  expect(shownMethods(result, "gone", "a")).toEqual(["b", "a"]);
  expect(shownMethods(result, "a", "a")).toEqual(["a"]);
  expect([70, 5].map((index) => drawnNode(scene, index))).toEqual([1, null]);
});

test("numbered groups are shown as categories, and measurements are not", () => {
  const shown = (values: number[]) =>
    lookOptionsOf({ ...scene, columns: [column("x", values)] } as Scene, null, null, { colour: "x" }, null).column;
  expect(shown([7, 2, 7, 2, 2, 7])).toMatchObject({ categories: ["2", "7"], values: [1, 0, 1, 0, 0, 1] });
  expect(shown([7, 2, 7, 2, 3, 7])?.categories).toBeUndefined();
});
