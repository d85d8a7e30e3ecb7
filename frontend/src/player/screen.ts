import { clamp } from "../numbers";
import type { View } from "./camera";
import type { Size } from "./layer";
import type { Picture } from "./picture";
import type { Box } from "./scene";
import type { Sizing } from "./sizes";

/** The point (x, y) of the picture is at the pixel (left + x * scale, bottom - y * scale). */
export interface Projection extends Size {
  left: number;
  bottom: number;
  scale: number;
  /** What the radii of nodes are multiplied by. */
  growth: number;
}

const NOMINAL_STAGE_PIXELS = 620;
const LARGEST_TILE = 10;
const REACH_PIXELS = 7;

function scaleOf({ box }: Picture, { ratio }: View, { width, height }: Size): number {
  const margin = clamp(0.045 * Math.min(width, height), 8, 38);
  const fit = (pixels: number, side: number) => Math.max(pixels - 2 * margin, 1) / side;
  return Math.min(fit(width, box.right - box.left), fit(height, box.top - box.bottom)) / ratio;
}

/** The part of the picture that a stage of this size shows. */
export function boxInView(picture: Picture, view: View, size: Size): Box {
  const [across, up] = [size.width, size.height].map((pixels) => pixels / 2 / scaleOf(picture, view, size));
  return { left: view.x - across!, right: view.x + across!, bottom: view.y - up!, top: view.y + up! };
}

export function project(picture: Picture, view: View, size: Size, sizing: Sizing): Projection {
  const [{ x, y, ratio }, scale] = [view, scaleOf(picture, view, size)];
  // Nodes grow more slowly than distances, so zooming in pulls a crowd apart. On a small stage they shrink in step.
  const room = Math.min(size.width, size.height) / NOMINAL_STAGE_PIXELS;
  const usual = Math.min(room, room ** 0.7) / ratio ** (picture.count > 5000 ? 0.46 : 0.4);
  const tile = Math.min(0.52 * sizing.spacing * scale, LARGEST_TILE * usual);
  const growth = Math.max(usual, tile / sizing.radii[0]!);
  return { ...size, left: size.width / 2 - x * scale, bottom: size.height / 2 + y * scale, scale, growth };
}

/** Where each node is on the screen, in CSS pixels. */
export class Screen {
  readonly width: number;
  readonly height: number;

  constructor(
    readonly nodes: Pick<Picture, "x" | "y" | "count">,
    private readonly radii: Float32Array,
    readonly projection: Projection,
  ) {
    ({ width: this.width, height: this.height } = projection);
  }

  x(node: number): number {
    return this.projection.left + this.nodes.x[node]! * this.projection.scale;
  }

  y(node: number): number {
    return this.projection.bottom - this.nodes.y[node]! * this.projection.scale;
  }

  radius(node: number): number {
    return this.radii[node]! * this.projection.growth;
  }

  shows(node: number): boolean {
    const x = this.x(node);
    if (x < 0 || x > this.width) return false;
    const y = this.y(node);
    return y >= 0 && y <= this.height;
  }

  /** The point of the picture at a pixel. */
  pointAt(x: number, y: number): { x: number; y: number } {
    const { left, bottom, scale } = this.projection;
    return { x: (x - left) / scale, y: (bottom - y) / scale };
  }

  /** The node under a pointer, which may be a little way off: most nodes are too small to hit. */
  nodeAt(x: number, y: number): number | null {
    let [nearest, least] = [null as number | null, REACH_PIXELS];
    for (let node = 0; node < this.nodes.count; node++) {
      const across = Math.abs(this.x(node) - x);
      if (across - this.radius(node) >= least) continue;
      const gap = Math.hypot(across, this.y(node) - y) - this.radius(node);
      if (gap < least) [nearest, least] = [node, gap];
    }
    return nearest;
  }
}

/** How many nodes are in view, and those of them that might get a label. */
export interface Survey {
  count: number;
  notable: number[];
}

const CELL_PIXELS = 24;
const MOST_NOTABLE = 400;

/** Labels so near each other would overlap, so each small cell of the screen puts forward only its best node. */
export function survey(screen: Screen, prominence: Float32Array): Survey {
  const columns = Math.floor(screen.width / CELL_PIXELS) + 1;
  const best = new Int32Array(columns * (Math.floor(screen.height / CELL_PIXELS) + 1)).fill(-1);
  const first: number[] = [];
  let count = 0;
  for (let node = 0; node < screen.nodes.count; node++) {
    if (!screen.shows(node)) continue;
    count++;
    if (prominence[node] === -Infinity) continue;
    if (first.length <= MOST_NOTABLE) first.push(node);
    const cell = Math.floor(screen.y(node) / CELL_PIXELS) * columns + Math.floor(screen.x(node) / CELL_PIXELS);
    if (best[cell]! < 0 || prominence[node]! > prominence[best[cell]!]!) best[cell] = node;
  }
  const notable = first.length <= MOST_NOTABLE ? first : [...best].filter((node) => node >= 0);
  return { count, notable: notable.sort((a, b) => prominence[b]! - prominence[a]!).slice(0, MOST_NOTABLE) };
}
