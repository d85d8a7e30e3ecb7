import { afterEach, describe, expect, test, vi } from "vitest";
import { Clock } from "./clock";
import { Move, moveStyle } from "./moves";
import { legsAt, movesIn } from "./tracks";
import { Visits } from "./visits";

const { start, step, jump, halt } = Move;
// One walker goes 0, 1, 2 and stops. Another sets out from 2 at tick 2, and jumps to 0.
const trace = {
  offsets: [0, 4, 6],
  nodes: [0, 1, 2, 2, 2, 0],
  moves: [start, step, step, halt, start, jump],
  starts: [0, 2],
  groups: null,
};

describe("walkers", () => {
  const heads = (time: number) => legsAt(trace, time, 2).filter((leg) => leg.age === 0);

  test("are part of the way along a move between ticks", () => {
    expect(heads(0.25)).toMatchObject([{ from: 0, to: 1, end: 0.25 }]);
    expect(heads(2.5)).toMatchObject([{ move: halt }, { move: jump, from: 2, to: 0, end: 0.5 }]);
  });

  test("stand on their node at a whole tick", () => {
    expect(heads(0)).toMatchObject([{ to: 0, end: 1 }]);
    expect(
      heads(2)
        .map(({ to, end }) => [to, end])
        .flat(),
    ).toEqual([2, 1, 2, 1]);
  });

  test("that make the same move together are counted, unless their groups differ", () => {
    const three = {
      offsets: [0, 2, 4, 6],
      nodes: [0, 1, 0, 1, 0, 1],
      moves: [0, 1, 0, 1, 0, 1],
      starts: [0, 0, 0],
      groups: [0, 1, 0],
    };
    expect(legsAt(three, 0.5, 0.1)).toMatchObject([
      { group: 0, walkers: 2 },
      { group: 1, walkers: 1 },
    ]);
  });

  test("leave a trail of the given length, which outlasts them", () => {
    const [oldest] = legsAt(trace, 2.25, 2);
    expect(oldest).toMatchObject({ from: 0, to: 1, begin: 0.25, end: 1, age: 1.25 });
    expect(heads(4)).toEqual([]);
    expect(legsAt(trace, 4, 2)).toHaveLength(2);
    expect(legsAt(trace, 5, 2)).toEqual([]);
  });

  test("have a legend of the moves that occur, no two alike even without colour", () => {
    expect(movesIn(trace)).toEqual([step, jump, halt]);
    const shapes = Object.values(Move)
      .map(moveStyle)
      .map(({ head, bow }) => `${head} ${bow}`);
    expect(new Set(shapes).size).toBe(shapes.length);
  });
});

test("visits follow the clock both ways, and stopping is no visit", () => {
  const visits = new Visits(trace, 4);
  expect([...visits.seek(1.9)!]).toEqual([0, 1]);
  expect([...visits.seek(3)!]).toEqual([2, 2, 0]);
  expect([...visits.counts]).toEqual([2, 1, 2, 0]);
  expect([visits.heat(0), visits.heat(3)]).toEqual([1, 0]);
  expect(visits.seek(0)).toBeNull();
  expect([...visits.counts]).toEqual([1, 0, 0, 0]);
});

describe("the clock", () => {
  afterEach(() => vi.unstubAllGlobals());

  function rewoundClock(duration: number) {
    let waiting: FrameRequestCallback | null = null;
    vi.stubGlobal("requestAnimationFrame", (callback: FrameRequestCallback) => (waiting = callback));
    vi.stubGlobal("cancelAnimationFrame", () => (waiting = null));
    const clock = new Clock();
    clock.setDuration(duration);
    clock.seek(0);
    const frames = (...times: number[]) => times.forEach((time) => waiting?.(time));
    return { clock, frames, idle: () => waiting === null };
  }

  test("runs at its speed, and does not leap after a gap in the frames", () => {
    const { clock, frames } = rewoundClock(180);
    clock.setSpeed(2);
    clock.play();
    frames(1000, 1125);
    expect(clock.time).toBe(1);
    frames(60_000);
    expect(clock.time).toBe(3);
  });

  test("rests at the end, and then plays from the start", () => {
    const { clock, frames, idle } = rewoundClock(1);
    clock.play();
    frames(0, 250, 500);
    expect([clock.time, clock.playing, idle()]).toEqual([1, false, true]);
    clock.toggle();
    expect([clock.time, clock.playing]).toEqual([0, true]);
  });

  test.each([
    [2.5, 1, 3],
    [2.5, -1, 2],
    [2, 1, 3],
    [0, -1, 0],
    [9.5, 10, 10],
  ])("steps from %d by %d to %d", (from, by, to) => {
    const { clock } = rewoundClock(10);
    clock.seek(from);
    clock.step(by);
    expect(clock.time).toBe(to);
  });
});
