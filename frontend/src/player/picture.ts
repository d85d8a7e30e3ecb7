import { clamp, extent } from "../numbers";
import type { Backdrop, Box, Drawing } from "./scene";

/** A drawing moved and scaled to the middle of the unit square, as sigma's camera expects. */
export interface Picture {
  labels: string[];
  x: Float32Array;
  y: Float32Array;
  degrees: number[];
  edges: Drawing["edges"];
  directed: boolean;
  backdrop: Backdrop | null;
  /** Around everything. Its longer side is 1. */
  box: Box;
}

export function makePicture({ nodes, edges, directed, backdrop }: Drawing): Picture {
  const [left, right] = extent([...nodes.x, backdrop?.left, backdrop?.right]) ?? [0, 0];
  const [bottom, top] = extent([...nodes.y, backdrop?.bottom, backdrop?.top]) ?? [0, 0];
  const side = Math.max(right - left, top - bottom);
  const across = (x: number) => 0.5 + (x - (left + right) / 2) / (side || 1);
  const up = (y: number) => 0.5 + (y - (bottom + top) / 2) / (side || 1);
  const fitted = (box: Box) => ({
    left: across(box.left),
    right: across(box.right),
    bottom: up(box.bottom),
    top: up(box.top),
  });
  return {
    labels: nodes.label,
    x: Float32Array.from(nodes.x, across),
    y: Float32Array.from(nodes.y, up),
    degrees: nodes.degree,
    edges,
    directed,
    backdrop: backdrop && { ...backdrop, ...fitted(backdrop) },
    box: side ? fitted({ left, right, bottom, top }) : { left: 0, right: 1, bottom: 0, top: 1 },
  };
}

/** The more edges there are, the fainter each. */
export function edgeOpacity({ edges, backdrop }: Picture): number {
  return backdrop ? 0.06 : clamp(1.6 / edges.source.length ** 0.3, 0.05, 0.4);
}

/** The drawn nodes that share an edge with `node`, in either direction. */
export function neighbours({ source, target }: Drawing["edges"], node: number): number[] {
  const found = new Set<number>();
  source.forEach((from, edge) => {
    if (from === node) found.add(target[edge]!);
    else if (target[edge] === node) found.add(from);
  });
  return [...found];
}
