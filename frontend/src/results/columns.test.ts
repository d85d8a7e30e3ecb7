import { expect, test } from "vitest";
import type { RankingPage } from "../api/types";
import { arePaired, fittingColumns } from "./columns";

const columns = [
  { key: "chance", kind: "number" },
  { key: "repelling.chance", kind: "number", interval: true },
  { key: "size", kind: "number" },
  { key: "repelling.size", kind: "number", interval: true },
  { key: "group", kind: "category" },
  { key: "repelling.group", kind: "category" },
] as RankingPage["columns"];

test("a column is paired only with another method's values of the same thing", () => {
  expect(columns.map((_, at) => arePaired(columns, 1, at))).toEqual([true, false, false, false, false, false]);
});

test.each([
  [0, ["chance"]],
  [300, ["chance", "repelling.chance"]],
  [420, ["chance", "repelling.chance", "size", "group"]],
  [900, ["chance", "repelling.chance", "size", "repelling.size", "group"]],
])("in %d pixels the ranking shows %j", (width, keys) =>
  expect(fittingColumns(columns, width).columns.map(({ key }) => key)).toEqual(keys),
);
