import { Move } from "./moves";
import { extent, lastAtMost } from "../numbers";
import type { Trace } from "./scene";

/** How often the traced walkers have been on each node so far. Moving in time costs only the visits in between. */
export class Visits {
  readonly counts: Uint32Array;
  /** The greatest count at the end of the trace. */
  readonly most: number;
  readonly everVisited: Uint32Array;
  private readonly ticks: Uint32Array;
  private readonly nodes: Uint32Array;
  private counted = 0;

  constructor({ offsets, nodes, moves, starts }: Trace, nodeCount: number) {
    const visits: [tick: number, node: number][] = [];
    starts.forEach((start, track) => {
      for (let entry = offsets[track]!; entry < offsets[track + 1]!; entry++) {
        const node = nodes[entry]!;
        if (node >= 0 && moves[entry] !== Move.halt) visits.push([start + entry - offsets[track]!, node]);
      }
    });
    visits.sort((a, b) => a[0] - b[0]);
    this.ticks = Uint32Array.from(visits, (visit) => visit[0]);
    this.nodes = Uint32Array.from(visits, (visit) => visit[1]);
    this.everVisited = Uint32Array.from(new Set(this.nodes));
    this.counts = new Uint32Array(nodeCount);
    this.seek(Infinity);
    this.most = extent(this.everVisited.map((node) => this.counts[node]!))?.[1] ?? 0;
    this.seek(-1);
  }

  /** Count up to `time`. Returns the nodes newly visited, or null if visits were taken back. */
  seek(time: number): Uint32Array | null {
    const [before, wanted] = [this.counted, lastAtMost(this.ticks, time) + 1];
    while (this.counted < wanted) this.counts[this.nodes[this.counted++]!]!++;
    while (this.counted > wanted) this.counts[this.nodes[--this.counted]!]!--;
    return wanted < before ? null : this.nodes.subarray(before, wanted);
  }

  /** From 0 to 1. It rises fastest at first, so that a few hubs do not leave the rest cold. */
  heat(node: number): number {
    return (this.counts[node]! / Math.max(this.most, 1)) ** 0.6;
  }
}
