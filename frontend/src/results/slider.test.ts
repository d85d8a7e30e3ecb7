import { expect, test } from "vitest";
import { sliderScale } from "./slider";

test("a threshold's slider spans the decades of its column", () => {
  const { valueAt, positionOf } = sliderScale([0, 0.0001, NaN, 1]);
  expect([0, 0.5, 1].map(valueAt)).toEqual([0.0001, 0.01, 1]);
  expect([0, 0.01, 7].map(positionOf)).toEqual([0, expect.closeTo(0.5), 1]);
});

test("a slider that counts nodes gives whole numbers", () => {
  expect([0, 0.5, 1].map(sliderScale([3, 1, NaN, 2, 7], true).valueAt)).toEqual([1, 3, 7]);
});
