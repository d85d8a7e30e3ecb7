import type { Trace } from "./scene";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
// Past this many, walkers on one node begin to overlap, so that a crowd does not hide the graph.
const ROOMY_SEATS = 24;

const known = new WeakMap<number[], Float32Array>();

/**
 * Walkers that stand on one node at one tick are set around it as a sunflower's seeds are, so each can be seen.
 * Gives x and y for each entry of the trace, in walkers' radii from the node. A walker that is alone has 0, 0.
 */
export function seatsOf(trace: Trace): Float32Array {
  if (!known.has(trace.nodes)) known.set(trace.nodes, seat(trace));
  return known.get(trace.nodes)!;
}

function seat({ offsets, nodes, starts }: Trace): Float32Array {
  const crowds = new Map<string, number[]>();
  starts.forEach((start, track) => {
    for (let entry = offsets[track]!; entry < offsets[track + 1]!; entry++) {
      const place = `${start + entry - offsets[track]!} ${nodes[entry]}`;
      if (!crowds.get(place)?.push(entry)) crowds.set(place, [entry]);
    }
  });
  const seats = new Float32Array(2 * nodes.length);
  for (const crowd of crowds.values()) {
    if (crowd.length === 1) continue;
    const spacing = 1.3 * Math.min(1, ROOMY_SEATS / crowd.length) ** 0.35;
    crowd.forEach((entry, seat) => {
      const [distance, angle] = [spacing * Math.sqrt(seat + 0.5), seat * GOLDEN_ANGLE];
      seats.set([distance * Math.cos(angle), distance * Math.sin(angle)], 2 * entry);
    });
  }
  return seats;
}
