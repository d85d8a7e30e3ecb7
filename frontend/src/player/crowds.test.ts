import { expect, test } from "vitest";
import { foremost } from "./annotations";
import { walkersAt } from "./tracks";

// Three walkers leave node 0. Two go to node 1, and one to node 2.
const trace = {
  offsets: [0, 2, 4, 6],
  nodes: [0, 1, 0, 1, 0, 2],
  moves: [0, 1, 0, 1, 0, 1],
  starts: [0, 0, 0],
  groups: null,
};

test("walkers on one node stand apart, and one alone stands on it", () => {
  const [first, second, third] = walkersAt(trace, 1).map(({ aside }) => aside);
  expect(Math.hypot(first![0] - second![0], first![1] - second![1])).toBeGreaterThan(2);
  expect(third).toEqual([0, 0]);
  expect(new Set(walkersAt(trace, 0).map(({ aside }) => aside.join())).size).toBe(3);
  expect(walkersAt(trace, 1.5)).toEqual([]);
});

test("labels go to the most prominent nodes, and never to some of several equals", () => {
  const labelled = (room: number) => foremost([0, 1, 2, 3, 4], [1, 5, 1, -Infinity, 3], room);
  expect([1, 3, 5].map(labelled)).toEqual([[1], [1, 4], [1, 4, 0, 2, 3]]);
});
