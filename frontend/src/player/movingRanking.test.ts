import { expect, test } from "vitest";
import { checkpointAt, type MovingRanking, standingsAt } from "./movingRanking";

const ranking = {
  exact: [0.5, 0.4],
  ticks: [2, 5, 9],
  shares: [0.1, 0.5, 1],
  values: [
    [null, 0.9],
    [0.6, 0.3],
    [0.44, 0.45],
  ],
} as MovingRanking;

test.each([
  [1.9, [null, null], [0, 1]],
  [2, [null, 0.9], [1, 0]],
  [4.9, [null, 0.9], [1, 0]],
  [8.9, [0.6, 0.3], [0, 1]],
  [9, [0.44, 0.45], [0, 1]],
])("at %d the estimates are %j, in the places %j", (time, estimates, places) => {
  const standings = standingsAt(ranking, checkpointAt(ranking, time), [0, 1]);
  expect(standings.map(({ estimate }) => estimate)).toEqual(estimates);
  expect(standings.map(({ place }) => place)).toEqual(places);
  expect(standings.every(({ bar, counted }) => counted <= bar && bar <= 1)).toBe(true);
});

test("a leader that towers over the rest runs off the scale", () => {
  const exact = [100, 1, 1];
  const [first, second] = standingsAt({ ...ranking, exact, values: [exact] }, 0, [0, 1, 2]);
  expect(first).toMatchObject({ bar: 1, mark: null });
  expect(second!.mark).toBeGreaterThan(0.15);
});
