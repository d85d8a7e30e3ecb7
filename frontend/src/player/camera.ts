import { clamp } from "../numbers";
import { Observable } from "../observable";

export const NEAREST_RATIO = 0.005;
export const FARTHEST_RATIO = 3;

/** The point of the picture in the middle of the view, and the share of the picture that fits in it. */
export interface View {
  x: number;
  y: number;
  ratio: number;
}

const WHOLE: View = { x: 0.5, y: 0.5, ratio: 1 };

/** Stages that share a camera move together. */
export class Camera extends Observable {
  view = WHOLE;

  move(change: Partial<View>): void {
    const { x, y, ratio } = { ...this.view, ...change };
    if (x === this.view.x && y === this.view.y && ratio === this.view.ratio) return;
    this.view = { x, y, ratio: clamp(ratio, NEAREST_RATIO, FARTHEST_RATIO) };
    this.notify();
  }

  zoom(factor: number): void {
    this.move({ ratio: this.view.ratio / factor });
  }

  /** By shares of the view. */
  pan(right: number, up: number): void {
    const { x, y, ratio } = this.view;
    this.move({ x: x + right * ratio, y: y + up * ratio });
  }

  reset(): void {
    this.move(WHOLE);
  }
}

/** The point (x, y) of the picture is at the pixel (left + x * scale, bottom - y * scale). */
export interface Projection {
  left: number;
  bottom: number;
  scale: number;
  /** What the radii of nodes are multiplied by. */
  growth: number;
}

const NOMINAL_STAGE_PIXELS = 620;

/** Nodes grow more slowly than distances, so zooming in pulls a crowd apart. */
export function nodeGrowth(ratio: number, stage: HTMLElement): number {
  const room = Math.max(1, Math.min(stage.clientWidth, stage.clientHeight)) / NOMINAL_STAGE_PIXELS;
  // On a small stage they shrink in step with the distances, or they would overlap.
  return Math.min(room, room ** 0.7) / ratio ** 0.4;
}
