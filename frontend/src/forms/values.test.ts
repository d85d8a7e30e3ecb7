import { expect, test } from "vitest";
import type { Parameter } from "../api/types";
import { askedBy, firstMissing, submitted } from "./values";

function parameter(name: string, type: Parameter["type"], more: Partial<Parameter> = {}): Parameter {
  const flags = { required: false, advanced: false, control: false };
  return { name, type, label: name, help: "", default: null, automatic: "", ...flags, ...more };
}

const parameters = [
  parameter("restart", "real"),
  parameter("walkers", "integer"),
  parameter("range", "range"),
  parameter("sources", "nodes", { advanced: true }),
  parameter("directed", "switch"),
  parameter("sheet", "text"),
];

test("typed numbers are sent as numbers, and names and text as they are", () => {
  const values = { restart: " 1e-7", walkers: "0", range: ["−1", "2"], sources: ["007"], directed: false, sheet: "2" };
  expect(submitted(parameters, values)).toEqual({ ...values, restart: 1e-7, walkers: 0, range: [-1, 2] });
});

test("blanks and unknown names are left out", () => {
  expect(submitted(parameters, { restart: "", range: ["", ""], sources: [], directed: null, other: 1 })).toEqual({});
});

test("what is no number is never made into one", () => {
  const values = { restart: "0,125", walkers: "100,200", range: ["", 3] };
  expect(submitted(parameters, values)).toEqual(values);
});

test("a question hides some parameters and insists on others", () => {
  const asked = askedBy(
    { name: "q", text: "", preset: {}, needs: ["sources"], group: "rank" as const, hides: ["range"] },
    parameters,
  );
  expect(asked.map(({ name }) => name)).not.toContain("range");
  expect(firstMissing(asked, { sources: [] })).toMatchObject({ name: "sources", advanced: false });
  expect(firstMissing(asked, { sources: ["a"] })).toBeUndefined();
});
