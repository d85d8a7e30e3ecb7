import { expect, test } from "vitest";
import { extent } from "./numbers";

test("the extent passes over what is not finite, in a list or an array of any length", () => {
  expect(extent([null, 3, undefined, NaN, -Infinity, 2, Infinity])).toEqual([2, 3]);
  expect(extent(Uint16Array.from({ length: 10_000 }, (_, at) => at + 5))).toEqual([5, 10_004]);
  expect(extent(Float32Array.of(NaN))).toBeNull();
});
