import { expect, test } from "vitest";
import { lassoOf, readConditions, withLasso } from "./conditions";

test("an address that holds no conditions selects nothing out", () => {
  for (const where of [null, "{", "7", '[null, {"low": 1}, {"column": "a", "low": "x"}]']) {
    expect(readConditions(where)).toEqual([]);
  }
  expect(readConditions('[{"column": "a", "low": 1}]')).toEqual([{ column: "a", low: 1 }]);
});

test("a long lasso keeps its sharp corners, and replaces the one before", () => {
  const side = (corner: (share: number) => number[]) => Array.from({ length: 100 }, (_, at) => corner(at / 100));
  const triangle = [...side((t) => [t, 0]), ...side((t) => [1 - t, t]), ...side((t) => [0, 1 - t])].flat();
  const conditions = withLasso([{ lasso: [0, 0, 1, 1, 2, 0] }, { column: "a" }], triangle);
  const lasso = lassoOf(conditions)!;
  expect([conditions.length, lasso.length]).toEqual([2, 120]);
  const corners = lasso.flatMap((x, at) => (at % 2 ? [] : `${x} ${lasso[at + 1]}`));
  expect(corners).toEqual(expect.arrayContaining(["0 0", "1 0", "0 1"]));
});
