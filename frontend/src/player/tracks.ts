import { Move } from "./moves";
import { mix } from "../numbers";
import type { Trace } from "./scene";
import { seatsOf } from "./crowds";

/** The kinds of move that a legend must explain. */
export function movesIn(trace: Trace): number[] {
  return [...new Set(trace.moves)].filter((move) => move !== Move.start).sort((a, b) => a - b);
}

/** The part of one move that lies within a walker's trail. */
export interface Leg {
  /** The walker's group, or -1. */
  group: number;
  /** How many walkers of that group make this same move at this same tick. */
  walkers: number;
  move: number;
  from: number;
  to: number;
  /** Where the part begins and ends, as shares of the whole move. */
  begin: number;
  end: number;
  /** Ticks since the walker was at `end`. 0 for the move that it is making now. */
  age: number;
}

/** The moves in the `trail` ticks up to `time`. The move to tick k takes from k - 1 to k. */
export function legsAt({ offsets, nodes, moves, starts, groups }: Trace, time: number, trail: number): Leg[] {
  const legs = new Map<string, Leg>();
  for (let track = 0; track < starts.length; track++) {
    const [first, now] = [offsets[track]!, time - starts[track]!];
    const last = Math.min(Math.ceil(now), offsets[track + 1]! - first - 1);
    for (let entry = Math.max(0, Math.floor(now - trail) + 1); entry <= last; entry++) {
      const [from, to] = [nodes[first + Math.max(entry - 1, 0)]!, nodes[first + entry]!];
      if (from < 0 || to < 0) continue;
      const [move, group] = [moves[first + entry]!, groups?.[track] ?? -1];
      const key = `${starts[track]! + entry} ${from} ${to} ${move} ${group}`;
      const walkers = (legs.get(key)?.walkers ?? 0) + 1;
      const begin = Math.max(0, now - trail - (entry - 1));
      const end = Math.min(1, now - (entry - 1));
      legs.set(key, { group, walkers, move, from, to, begin, end, age: Math.max(0, now - entry) });
    }
  }
  return [...legs.values()];
}

/** One walker in the move that it is making. */
export interface Walker extends Pick<Leg, "group" | "move" | "from" | "to" | "end"> {
  /** How far it stands aside for others, in its own radii. */
  aside: [x: number, y: number];
}

export function walkersAt(trace: Trace, time: number): Walker[] {
  const [{ offsets, nodes, moves, starts, groups }, seats] = [trace, seatsOf(trace)];
  const walkers: Walker[] = [];
  for (let track = 0; track < starts.length; track++) {
    const [first, now] = [offsets[track]!, time - starts[track]!];
    const entry = first + Math.ceil(now);
    if (entry < first || entry >= offsets[track + 1]!) continue;
    const [before, end] = [Math.max(entry - 1, first), 1 + now - Math.ceil(now)];
    const [from, to] = [nodes[before]!, nodes[entry]!];
    if (from < 0 || to < 0) continue;
    const aside = (axis: number) => mix(seats[2 * before + axis]!, seats[2 * entry + axis]!, end);
    walkers.push({ group: groups?.[track] ?? -1, move: moves[entry]!, from, to, end, aside: [aside(0), aside(1)] });
  }
  return walkers;
}

/** The ticks at which walkers stop, ascending. A track that was merely cut short has none. */
export function stops({ offsets, moves, starts }: Trace): number[] {
  const last = (track: number) => offsets[track + 1]! - 1;
  return starts
    .flatMap((start, track) => (moves[last(track)] === Move.halt ? start + last(track) - offsets[track]! : []))
    .sort((a, b) => a - b);
}
