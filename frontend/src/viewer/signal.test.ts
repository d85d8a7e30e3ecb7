import { expect, test } from "vitest";
import { signalArea, signalAt } from "./signal";

test("a signal holds each value until its next tick", () => {
  const signal = { label: "", ticks: [0, 5], values: [100, 1], log: true };
  expect([4.9, 5].map((time) => signalAt(signal, time))).toEqual([100, 1]);
  expect(signalArea(signal, 8)).toBe("M0 1H0V0.05H5V0.9H8V1Z");
});
