import type { Projection } from "./camera";
import type { Picture } from "./picture";

export const FULL_TURN = 2 * Math.PI;

/** A 2D canvas that covers its parent, and is drawn on in CSS pixels. */
export class Layer {
  readonly canvas = document.createElement("canvas");
  readonly pen = this.canvas.getContext("2d")!;
  /** An ancestor's `data-density` sets the pixels to a CSS pixel, in place of the screen. */
  private readonly density: number | undefined;

  constructor(parent: HTMLElement, name: string) {
    this.density = Number(parent.closest<HTMLElement>("[data-density]")?.dataset.density) || undefined;
    this.canvas.dataset.layer = name;
    Object.assign(this.canvas.style, { position: "absolute", inset: "0", width: "100%", height: "100%" });
    this.canvas.style.pointerEvents = "none";
    parent.append(this.canvas);
  }

  /** Wipe the canvas, at a new size if need be. */
  clear({ width, height }: Size): CanvasRenderingContext2D {
    const density = this.density ?? Math.min(devicePixelRatio, 2);
    const [columns, rows] = [Math.round(width * density), Math.round(height * density)];
    if (this.canvas.width !== columns || this.canvas.height !== rows) {
      Object.assign(this.canvas, { width: columns, height: rows });
    }
    this.pen.setTransform(density, 0, 0, density, 0, 0);
    this.pen.clearRect(0, 0, width, height);
    this.pen.globalAlpha = 1;
    this.pen.lineCap = this.pen.lineJoin = "round";
    return this.pen;
  }
}

export interface Size {
  width: number;
  height: number;
}

/** Where each node is on the screen, in CSS pixels. */
export interface Screen extends Size {
  x: Float32Array;
  y: Float32Array;
  radii: Float32Array;
}

export function project(picture: Picture, radii: Float32Array, projection: Projection, size: Size): Screen {
  const { left, bottom, scale, growth } = projection;
  return {
    ...size,
    x: picture.x.map((x) => left + x * scale),
    y: picture.y.map((y) => bottom - y * scale),
    radii: radii.map((radius) => radius * growth),
  };
}

export function sizeOf(element: HTMLElement): Size {
  return { width: element.clientWidth, height: element.clientHeight };
}

export function inView({ x, y, width, height }: Screen, node: number): boolean {
  return x[node]! >= 0 && x[node]! <= width && y[node]! >= 0 && y[node]! <= height;
}

const REACH_PIXELS = 7;

/** The node under a pointer, which may be a little way off: most nodes are too small to hit. */
export function nodeAt(screen: Screen, x: number, y: number): number | null {
  let [nearest, least] = [null as number | null, REACH_PIXELS];
  screen.radii.forEach((radius, node) => {
    const gap = Math.hypot(screen.x[node]! - x, screen.y[node]! - y) - radius;
    if (gap < least) [nearest, least] = [node, gap];
  });
  return nearest;
}

/** Begins a new path. */
export function circle(pen: CanvasRenderingContext2D, x: number, y: number, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, FULL_TURN);
}
