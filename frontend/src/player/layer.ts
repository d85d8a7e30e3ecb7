import type { Projection } from "./screen";

const FULL_TURN = 2 * Math.PI;

/** A 2D canvas that covers its parent, and is drawn on in CSS pixels. */
export class Layer {
  readonly canvas = document.createElement("canvas");
  readonly pen = this.canvas.getContext("2d")!;
  /** An ancestor's `data-density` sets the pixels to a CSS pixel, in place of the screen. */
  private readonly fixedDensity: number | undefined;

  constructor(parent: HTMLElement, name: string) {
    this.fixedDensity = Number(parent.closest<HTMLElement>("[data-density]")?.dataset.density) || undefined;
    this.canvas.dataset.layer = name;
    Object.assign(this.canvas.style, { position: "absolute", inset: "0", width: "100%", height: "100%" });
    Object.assign(this.canvas.style, { pointerEvents: "none", transformOrigin: "0 0" });
    parent.append(this.canvas);
  }

  get density(): number {
    return this.fixedDensity ?? Math.min(devicePixelRatio, 2);
  }

  /** Move and stretch what was drawn for one projection to suit another, which costs no drawing. */
  slide(drawn: Projection, now: Projection): void {
    const factor = now.scale / drawn.scale;
    const [x, y] = [now.left - drawn.left * factor, now.bottom - drawn.bottom * factor];
    const [across, down] = [(factor * drawn.width) / now.width, (factor * drawn.height) / now.height];
    this.canvas.style.transform = `matrix(${across}, 0, 0, ${down}, ${x}, ${y})`;
  }

  /** Wipe the canvas, at a new size if need be. */
  clear({ width, height }: Size): CanvasRenderingContext2D {
    const { density } = this;
    const [columns, rows] = [Math.round(width * density), Math.round(height * density)];
    if (this.canvas.width !== columns || this.canvas.height !== rows) {
      Object.assign(this.canvas, { width: columns, height: rows });
    }
    this.canvas.style.transform = "";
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

export function sizeOf(element: HTMLElement): Size {
  return { width: element.clientWidth, height: element.clientHeight };
}

/** Begins a new path. */
export function circle(pen: CanvasRenderingContext2D, x: number, y: number, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, FULL_TURN);
}
