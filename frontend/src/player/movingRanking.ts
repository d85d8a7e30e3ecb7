import type { components } from "../api/schema";
import { formatNumber } from "../format";

export type MovingRanking = components["schemas"]["MovingRanking"];

export interface Standing {
  /** From 0. */
  place: number;
  estimate: number | null;
  /** Shares of the full length: the estimate, the part of it that is counted already, and the exact value. */
  bar: number;
  counted: number;
  mark: number | null;
}

export const MOVING_ROWS = 10;
// An early estimate may overshoot. Its bar stops this far beyond the longest final one.
const HEADROOM = 1.15;
// A source may tower over the rest. Its bar then runs off the end, and leaves the others room to be seen.
const LONGEST_TO_MIDDLE = 5;

/** The last checkpoint that the clock has passed, or -1. Nothing between two checkpoints is made up. */
export function checkpointAt({ ticks }: MovingRanking, time: number): number {
  return ticks.findLastIndex((tick) => tick <= time);
}

/** Of the nodes at these positions in the ranking, which come in their final order. */
export function standingsAt(ranking: MovingRanking, checkpoint: number, positions: number[]): Standing[] {
  const { values, exact, shares } = ranking;
  const finals = positions.map((at) => Math.max(values.at(-1)![at] ?? 0, exact?.[at] ?? 0)).sort((a, b) => b - a);
  const longest = Math.min(finals[0]!, LONGEST_TO_MIDDLE * finals[finals.length >> 1]! || Infinity);
  const length = (value: number | null) => Math.min(1, Math.max(0, (value ?? 0) / (HEADROOM * longest || 1)));
  const estimates = positions.map((at) => values[checkpoint]?.[at] ?? null);
  const order = [...positions.keys()];
  if (checkpoint < values.length - 1) order.sort((a, b) => (estimates[b] ?? 0) - (estimates[a] ?? 0));
  return estimates.map((estimate, row) => ({
    place: order.indexOf(row),
    estimate,
    bar: length(estimate),
    counted: length((estimate ?? 0) * (shares[checkpoint] ?? 0)),
    mark: exact && length(exact[positions[row]!]!) < 1 ? length(exact[positions[row]!]!) : null,
  }));
}

export function describeCheckpoint({ walkers }: MovingRanking, checkpoint: number): string {
  if (checkpoint < 0) return "No estimate yet";
  return `${checkpoint < walkers.length - 1 ? "After" : "From all"} ${formatNumber(walkers[checkpoint])} walkers`;
}
