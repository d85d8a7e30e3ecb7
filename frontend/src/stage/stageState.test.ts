import { expect, test } from "vitest";
import type { SceneTrace } from "../api/types";
import { bestColumns, standing } from "./stageState";

test("a racer has stopped only where its trace says so", () => {
  const trace = (last: number) =>
    ({ offsets: [0, 2, 5], moves: [0, 7, 0, 1, last], starts: [0, 0], duration: 2 }) as SceneTrace;
  expect([0, 1, 2].map((time) => standing(trace(7), time))).toEqual(["", "1 of 2 stopped", "stopped by move 2"]);
  expect(standing(trace(1), 2)).toBe("1 of 2 stopped");
});

test("panes are set out so that the picture is largest", () => {
  const columns = (panes: number, top: number) =>
    bestColumns(panes, { width: 700, height: 500 }, { box: { left: 0, right: 1, bottom: 0, top } });
  expect([columns(2, 1), columns(2, 0.3), columns(6, 1)]).toEqual([2, 1, 3]);
});
