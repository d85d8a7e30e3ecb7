import { expect, test } from "vitest";
import { namesOf, withToggled } from "./nodeLists";

test("a click adds or removes a node, and keeps the weights of the others", () => {
  expect(withToggled(undefined, "a")).toEqual(["a"]);
  expect(withToggled(["a", "b"], "a")).toEqual(["b"]);
  expect(withToggled({ a: 3, b: 0 }, "c")).toEqual({ a: 3, b: 0, c: 1 });
  expect(withToggled({ a: 3 }, "a")).toEqual([]);
});

test("any text can be a name with a weight", () => {
  expect(namesOf(withToggled({ a: 2 }, "__proto__"))).toEqual(["a", "__proto__"]);
});
