import { expect, test } from "vitest";
import type { RankingPage } from "../api/types";
import { fittingColumns } from "./columns";

const columns = [
  { key: "chance", kind: "number", interval: true },
  { key: "exact.chance", kind: "number" },
  { key: "group", kind: "category" },
  { key: "exact.group", kind: "category" },
] as RankingPage["columns"];

test.each([
  [0, ["chance"]],
  [300, ["chance", "group"]],
  [900, ["chance", "exact.chance", "group"]],
])("in %d pixels the ranking shows %j", (width, keys) =>
  expect(fittingColumns(columns, width).columns.map(({ key }) => key)).toEqual(keys),
);
