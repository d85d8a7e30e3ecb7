import { Move } from "./moves";
import type { Trace } from "./scene";

/** The kinds of move that a legend must explain. */
export function movesIn(trace: Trace): number[] {
  return [...new Set(trace.moves)].filter((move) => move !== Move.start).sort((a, b) => a - b);
}

/** The part of one move that lies within a walker's trail. */
export interface Leg {
  track: number;
  move: number;
  from: number;
  to: number;
  /** Where the part begins and ends, as shares of the whole move. */
  begin: number;
  end: number;
  /** Ticks since the walker was at `end`. 0 for the move that it is making now. */
  age: number;
}

/** Every walker's moves in the `trail` ticks up to `time`, oldest first. The move to tick k takes from k - 1 to k. */
export function legsAt({ offsets, nodes, moves, starts }: Trace, time: number, trail: number): Leg[] {
  const legs: Leg[] = [];
  for (let track = 0; track < starts.length; track++) {
    const [first, now] = [offsets[track]!, time - starts[track]!];
    const last = Math.min(Math.ceil(now), offsets[track + 1]! - first - 1);
    for (let entry = Math.max(0, Math.floor(now - trail) + 1); entry <= last; entry++) {
      const [from, to] = [nodes[first + Math.max(entry - 1, 0)]!, nodes[first + entry]!];
      if (from < 0 || to < 0) continue;
      const begin = Math.max(0, now - trail - (entry - 1));
      const end = Math.min(1, now - (entry - 1));
      legs.push({ track, move: moves[first + entry]!, from, to, begin, end, age: Math.max(0, now - entry) });
    }
  }
  return legs;
}
