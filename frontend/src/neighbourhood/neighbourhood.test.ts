import { expect, test } from "vitest";
import { aligned } from "./aligned";
import { goneBack, goneTo, readTrail, writeTrail } from "./trail";

test("the way back undoes expansions first, and then whole neighbourhoods", () => {
  let trail = goneTo(readTrail("5.2.17.23_nonsense"), 9);
  const steps = [];
  while (trail.length) steps.push(writeTrail((trail = goneBack(trail))));
  expect(steps).toEqual(["5.2.17.23", "5.2.17", "5.2", null]);
});

test.each([1, -1])("a drawing that was turned, and mirrored by %d, is put back", (mirror) => {
  const before = { nodes: [4, 7, 9], x: [0, 3, 0], y: [0, 0, 1] };
  const found = aligned({ nodes: [9, 4, 7, 2], x: [-mirror, 0, 0, 0], y: [0, 0, 3, 5] }, before);
  expect(found.x).toEqual([0, 0, 3, 5].map((value) => expect.closeTo(value)));
  expect(found.y).toEqual([1, 0, 0, 0].map((value) => expect.closeTo(value)));
});
