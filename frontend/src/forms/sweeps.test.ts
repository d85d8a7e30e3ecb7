import { expect, test } from "vitest";
import type { Parameter } from "../api/types";
import { suggestedPoints, sweptName } from "./sweeps";

const number = (more: Partial<Parameter>) => ({ name: "x", type: "real", default: null, ...more }) as Parameter;

test.each([
  [number({ type: "integer", minimum: 1, default: 2 }), undefined, "1, 2, 4, 8"],
  [number({ minimum: 0, maximum: 1, default: 0.15 }), "0.1", "0.025, 0.05, 0.1, 0.2, 0.4"],
  [number({ minimum: -1, maximum: 1 }), 0, "-0.6, -0.3, 0, 0.3, 0.6"],
  [number({ type: "integer", minimum: 1 }), "", "1, 2, 4, 8, 16"],
])("a suggested list stays within the parameter's range", (parameter, present, points) =>
  expect(suggestedPoints(parameter, present)).toBe(points),
);

test("a list of numbers makes a sweep, and a list of nodes does not", () => {
  const parameters = [number({ name: "sources", type: "nodes" }), number({})];
  const swept = (x: unknown) => sweptName(parameters, { sources: ["a", "b"], x });
  expect([[1, 2], "1, 2", 1, undefined].map(swept)).toEqual(["x", "x", undefined, undefined]);
});
