import { type Camera, nodeGrowth, type Projection } from "./camera";
import { circle, Layer, project, sizeOf } from "./layer";
import { clamp } from "../numbers";
import type { Palette } from "./palette";
import { edgeOpacity, type Picture } from "./picture";

/** The margin around the whole picture. */
export function stagePadding({ clientWidth, clientHeight }: HTMLElement): number {
  return Math.round(clamp(0.045 * Math.min(clientWidth, clientHeight), 8, 38));
}

export interface Paint {
  palette: Palette;
  colours: string[];
  radii: Float32Array;
}

/** Draws the edges and nodes, and turns gestures into moves of the camera. */
export interface Ground {
  paint(paint: Paint): void;
  resize(): void;
  /** Draw now what would otherwise wait for the next frame. */
  flush(): void;
  destroy(): void;
}

/** A ground calls `onDraw` each time that it has drawn, so that the layers above can follow. */
export type GroundMaker = (
  element: HTMLElement,
  picture: Picture,
  camera: Camera,
  onDraw: (projection: Projection) => void,
) => Ground;

/** A ground on a 2D canvas, for where there is no WebGL or no room for sigma. */
export const flatGround: GroundMaker = (element, picture, camera, onDraw) => {
  const layer = new Layer(element, "ground");
  const listening = new AbortController();
  let current: Paint | null = null;
  let frame = 0;

  function projection(): Projection {
    const [{ width, height }, { x, y, ratio }, { box }] = [sizeOf(element), camera.view, picture];
    const fit = (pixels: number, side: number) => Math.max(pixels - 2 * stagePadding(element), 1) / side;
    const scale = Math.min(fit(width, box.right - box.left), fit(height, box.top - box.bottom)) / ratio;
    return { left: width / 2 - x * scale, bottom: height / 2 + y * scale, scale, growth: nodeGrowth(ratio, element) };
  }

  function draw(): void {
    cancelAnimationFrame(frame);
    frame = 0;
    if (!current) return;
    const { palette, colours } = current;
    const { x, y, radii } = project(picture, current.radii, projection(), sizeOf(element));
    const lineWidth = Math.min(1, projection().growth);
    const pen = layer.clear(sizeOf(element));
    Object.assign(pen, { strokeStyle: palette.edge, globalAlpha: edgeOpacity(picture), lineWidth });
    picture.edges.source.forEach((from, edge) => {
      const to = picture.edges.target[edge]!;
      pen.beginPath();
      pen.moveTo(x[from]!, y[from]!);
      pen.lineTo(x[to]!, y[to]!);
      pen.stroke();
    });
    pen.globalAlpha = 1;
    for (const node of [...radii.keys()].sort((a, b) => radii[a]! - radii[b]!)) {
      pen.fillStyle = colours[node]!;
      circle(pen, x[node]!, y[node]!, radii[node]!);
      pen.fill();
    }
    onDraw(projection());
  }

  function drawSoon(): void {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  }

  function drag({ buttons, movementX, movementY }: PointerEvent): void {
    const [{ scale }, { x, y }] = [projection(), camera.view];
    if (buttons === 1) camera.move({ x: x - movementX / scale, y: y + movementY / scale });
  }

  function zoomAtPointer(event: WheelEvent): void {
    event.preventDefault();
    const { offsetX, offsetY } = event;
    const pointed = ({ left, bottom, scale }: Projection) => [(offsetX - left) / scale, (bottom - offsetY) / scale];
    const before = pointed(projection());
    camera.zoom(Math.exp(-event.deltaY / 400));
    const after = pointed(projection());
    camera.move({ x: camera.view.x + before[0]! - after[0]!, y: camera.view.y + before[1]! - after[1]! });
  }

  element.addEventListener("pointermove", drag, { signal: listening.signal });
  element.addEventListener("wheel", zoomAtPointer, { signal: listening.signal, passive: false });
  const unsubscribe = camera.subscribe(drawSoon);
  return {
    paint(paint) {
      current = paint;
      drawSoon();
    },
    resize: drawSoon,
    flush: () => void (frame && draw()),
    destroy() {
      cancelAnimationFrame(frame);
      listening.abort();
      unsubscribe();
    },
  };
};
