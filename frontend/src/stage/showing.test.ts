import { expect, test } from "vitest";
import type { Display, Result, Scene } from "../api/types";
import { sliderScale } from "../results/slider";
import { colourChoices, drawnNode, showingOf, shownMethods } from "./showing";
import { signalArea, signalAt } from "./signal";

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
  const shown = (threshold: number | null) => showingOf(scene, display, "walk", {}, threshold).column?.values;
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
  expect(showingOf(scene, display, "walk", { colour: "chance" }, null)).toMatchObject({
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

test("a threshold's slider spans the decades of its column", () => {
  const { valueAt, positionOf } = sliderScale([0, 0.0001, null, 1]);
  expect([0, 0.5, 1].map(valueAt)).toEqual([0.0001, 0.01, 1]);
  expect([0, 0.01, 7].map(positionOf)).toEqual([0, expect.closeTo(0.5), 1]);
});

test("a signal holds each value until its next tick", () => {
  const signal = { label: "", ticks: [0, 5], values: [100, 1], log: true };
  expect([4.9, 5].map((time) => signalAt(signal, time))).toEqual([100, 1]);
  expect(signalArea(signal, 8)).toBe("M0 1H0V0.05H5V0.9H8V1Z");
});

test("numbered groups are shown as categories, and measurements are not", () => {
  const shown = (values: number[]) =>
    showingOf({ ...scene, columns: [column("x", values)] } as Scene, null, null, { colour: "x" }, null).column;
  expect(shown([7, 2, 7, 2, 2, 7])).toMatchObject({ categories: ["2", "7"], values: [1, 0, 1, 0, 0, 1] });
  expect(shown([7, 2, 7, 2, 3, 7])?.categories).toBeUndefined();
});
