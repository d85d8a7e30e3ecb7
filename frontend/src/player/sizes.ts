import { clamp, extent } from "../numbers";
import type { Picture } from "./picture";
import type { Numbers } from "./scene";

// On average a node has at most this much more area than the smallest, or a graph of equals would be all giants.
const MOST_MEAN_GROWTH = 1.4;
const MOST_MEAN_GROWTH_CHOSEN = 4;
// What the picture's longer side measures on a stage where nodes have their own radii.
const NOMINAL_PICTURE_PIXELS = 550;
const FEW_LARGE = 12;
const EDGES_MEASURED = 5000;

/** Radii in pixels, and the key to them: none where all nodes are alike. */
export interface Sizing {
  radii: Float32Array;
  /** If not 0, the nodes lie so far apart all over, and grow to fill the room between them. */
  spacing: number;
  key: { label: string; low: number; high: number } | null;
}

/** Areas that grow with some values. Those that the viewer chose get a wider range. */
export function sizeBy({ count }: Picture, label: string, values: Numbers, chosen = false): Sizing {
  const [low, high] = extent(values) ?? [0, 0];
  const least = chosen && low < high ? low : Math.min(low, 0);
  const radii = new Float32Array(count);
  let large = 0;
  for (let node = 0; node < count; node++) {
    radii[node] = Number.isFinite(values[node]) ? (values[node]! - least) / (high - least || 1) : 0;
    if (radii[node]! > 0.1) large++;
  }
  // Where a few nodes have nearly everything, as the sources of a walk do, the root lets the next ones show.
  if (large < FEW_LARGE && count > 50 * FEW_LARGE) radii.forEach((share, node) => (radii[node] = Math.sqrt(share)));
  let mean = 0;
  for (let node = 0; node < count; node++) mean += radii[node]! / count;
  const smallest = smallestRadius(count) * (chosen ? 0.75 : 1);
  const largest = chosen ? clamp(smallest * 5, 9, 22) : clamp(smallest * 3, 7, 16);
  const growth = Math.min((largest / smallest) ** 2 - 1, (chosen ? MOST_MEAN_GROWTH_CHOSEN : MOST_MEAN_GROWTH) / mean);
  for (let node = 0; node < count; node++) radii[node] = smallest * Math.sqrt(1 + radii[node]! * growth);
  return { radii, spacing: 0, key: low < high ? { label, low, high } : null };
}

function smallestRadius(count: number): number {
  return Math.min(6.5, Math.max(52 / Math.sqrt(count), 11.3 / count ** 0.3));
}

/** Where edges are evenly short, nodes fill their room: a lattice then reads as a surface. */
export function tiled({ x, y, edges: { source, target }, count }: Picture, usual: Sizing): Sizing {
  const lengthOf = (edge: number) =>
    Math.hypot(x[target[edge]!]! - x[source[edge]!]!, y[target[edge]!]! - y[source[edge]!]!);
  const measured = Math.min(source.length, EDGES_MEASURED);
  const lengths = new Float32Array(measured)
    .map((_, at) => lengthOf(Math.floor((at * source.length) / measured)))
    .sort();
  const [short = 0, middling = 0] = [0.02, 0.5].map((share) => lengths[Math.floor(share * lengths.length)]);
  const hasRoom = 0.52 * short * NOMINAL_PICTURE_PIXELS >= extent(usual.radii)![1] || count > EDGES_MEASURED;
  if (short <= 0.9 * middling || !hasRoom) return usual;
  return { radii: new Float32Array(count).fill(smallestRadius(count)), spacing: short, key: null };
}
