import { expect, test } from "vitest";
import { withSuggested } from "./suggestions";

const codes = [{ when: { column: ["team"] }, preset: { categories: true } }];

test("a preset comes and goes with the values that call for it, and can be overruled", () => {
  expect(withSuggested(codes, {}, { column: ["team"] })).toEqual({ column: ["team"], categories: true });
  const held = { column: ["team"], categories: true };
  expect(withSuggested(codes, held, { column: ["age"] })).toStrictEqual({ column: ["age"], categories: undefined });
  expect(withSuggested(codes, { ...held, categories: false }, { seed: 2 })).toEqual({ seed: 2 });
});
