import { clamp, extent } from "../numbers";
import type { Picture } from "./picture";
import type { Column } from "./scene";

const RADIUS_ON_BACKDROP = 1.1;
// On average a node has at most this much more area than the smallest, or a graph of equals would be all giants.
const MOST_MEAN_GROWTH = 1.4;
const MOST_MEAN_GROWTH_CHOSEN = 4;
// What the picture's longer side measures on a stage where nodes have their own radii.
const NOMINAL_PICTURE_PIXELS = 550;
const LARGEST_TILE = 10;

/** Radii in pixels, and the key to them: none where all nodes are alike. */
export interface Sizing {
  radii: Float32Array;
  key: { label: string; low: number; high: number } | null;
}

/** Areas that grow with a column's values. A column that the viewer chose gets a wider range. */
export function sizeBy(picture: Picture, column: Pick<Column, "label" | "values">, chosen = false): Sizing {
  const [{ label, values }, count] = [column, picture.labels.length];
  if (picture.backdrop && !chosen) return { radii: new Float32Array(count).fill(RADIUS_ON_BACKDROP), key: null };
  const [low, high] = extent(values) ?? [0, 0];
  const least = chosen && low < high ? low : Math.min(low, 0);
  const shares = Float32Array.from(values, (value) => ((value ?? least) - least) / (high - least || 1));
  const mean = shares.reduce((sum, share) => sum + share, 0) / count;
  const smallest = clamp(52 / Math.sqrt(count), 1.15, 6.5) * (chosen ? 0.75 : 1);
  const largest = chosen ? clamp(smallest * 5, 9, 22) : clamp(smallest * 3, 7, 16);
  const growth = Math.min((largest / smallest) ** 2 - 1, (chosen ? MOST_MEAN_GROWTH_CHOSEN : MOST_MEAN_GROWTH) / mean);
  const radii = shares.map((share) => smallest * Math.sqrt(1 + share * growth));
  return { radii, key: low < high ? { label, low, high } : null };
}

/** Nodes as large as their room allows, where that is larger than `usual`: a lattice then reads as a surface. */
export function tiled(picture: Picture, usual: Sizing): Sizing {
  const { x, y, edges, backdrop } = picture;
  const lengths = Float32Array.from(edges.source, (from, edge) => {
    const to = edges.target[edge]!;
    return Math.hypot(x[to]! - x[from]!, y[to]! - y[from]!);
  }).sort();
  const [short = 0, middling = 0] = [0.02, 0.5].map((share) => lengths[Math.floor(share * lengths.length)]);
  const radius = Math.min(0.52 * short * NOMINAL_PICTURE_PIXELS, LARGEST_TILE);
  const even = short > 0.9 * middling;
  if (backdrop || !even || usual.radii.some((each) => each > radius)) return usual;
  return { radii: usual.radii.map(() => radius), key: null };
}
