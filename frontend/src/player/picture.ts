import { extent } from "../numbers";
import { Details, type DetailSource } from "./details";
import type { Box, Drawing, Edges, Numbers } from "./scene";

/** A drawing moved and scaled to the middle of the unit square, where the camera and the server expect it. */
export interface Picture {
  count: number;
  x: Float32Array;
  y: Float32Array;
  degrees: Numbers;
  crowds: Numbers | null;
  edges: Edges;
  directed: boolean;
  /** Around everything. Its longer side is 1. */
  box: Box;
  details: Details;
}

/** `source` gives the names and edges that the drawing lacks. */
export function makePicture(drawing: Drawing, source?: DetailSource): Picture {
  const { degrees, crowds = null, edges, directed } = drawing;
  const [[left, right], [bottom, top]] = [extent(drawing.x) ?? [0, 0], extent(drawing.y) ?? [0, 0]];
  const side = Math.max(right - left, top - bottom);
  const [width, height] = side ? [(right - left) / side, (top - bottom) / side] : [1, 1];
  return {
    ...{ count: degrees.length, degrees, crowds, edges, directed },
    x: fitted(drawing.x, (left + right) / 2, side || 1),
    y: fitted(drawing.y, (bottom + top) / 2, side || 1),
    box: { left: 0.5 - width / 2, right: 0.5 + width / 2, bottom: 0.5 - height / 2, top: 0.5 + height / 2 },
    details: new Details(drawing, source),
  };
}

function fitted(values: Numbers, middle: number, side: number): Float32Array {
  const places = new Float32Array(values.length);
  for (let node = 0; node < places.length; node++) places[node] = 0.5 + (values[node]! - middle) / side;
  return places;
}

export function boxAround({ x, y }: Picture, nodes: Iterable<number>): Box {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const node of nodes) {
    box.left = Math.min(box.left, x[node]!);
    box.right = Math.max(box.right, x[node]!);
    box.bottom = Math.min(box.bottom, y[node]!);
    box.top = Math.max(box.top, y[node]!);
  }
  return box;
}

const NODES_OF_A_CLOSE_VIEW = 400;
const STEPS_A_HALVING = 3;

/** The share of the picture that shows a node among few enough others to tell them apart. */
export function closeRatio({ x, y, count }: Picture, node: number, most = NODES_OF_A_CLOSE_VIEW): number {
  const within = new Uint32Array(16 * STEPS_A_HALVING);
  for (let other = 0; other < count; other++) {
    const side = 2 * Math.max(Math.abs(x[other]! - x[node]!), Math.abs(y[other]! - y[node]!));
    within[Math.min(within.length - 1, Math.max(0, Math.floor(-STEPS_A_HALVING * Math.log2(side))))]!++;
  }
  let [step, inView] = [0, count];
  while (step < within.length - 1 && inView > most) inView -= within[step++]!;
  return 2 ** (-step / STEPS_A_HALVING);
}
