import { clamp, mix } from "../numbers";
import { Observable } from "../observable";
import type { Box } from "./scene";

const NEAREST_RATIO = 0.001;
const FARTHEST_RATIO = 3;
const FLIGHT_MS = 700;

/** The point of the picture in the middle of the view, and the share of the picture that fits in it. */
export interface View {
  x: number;
  y: number;
  ratio: number;
}

export const WHOLE: View = { x: 0.5, y: 0.5, ratio: 1 };

export function prefersCalm(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** Stages that share a camera move together. */
export class Camera extends Observable {
  view = WHOLE;
  private flight = 0;

  move(change: Partial<View>): void {
    cancelAnimationFrame(this.flight);
    const { x, y, ratio } = { ...this.view, ...change };
    if (x === this.view.x && y === this.view.y && ratio === this.view.ratio) return;
    this.view = { x, y, ratio: clamp(ratio, NEAREST_RATIO, FARTHEST_RATIO) };
    this.notify();
  }

  /** The point `about` stays where it is on the screen. */
  zoom(factor: number, about: { x: number; y: number } = this.view): void {
    const { x, y, ratio } = this.view;
    const share = clamp(ratio / factor, NEAREST_RATIO, FARTHEST_RATIO) / ratio;
    this.move({ x: mix(about.x, x, share), y: mix(about.y, y, share), ratio: ratio * share });
  }

  /** By shares of the view. */
  pan(right: number, up: number): void {
    const { x, y, ratio } = this.view;
    this.move({ x: x + right * ratio, y: y + up * ratio });
  }

  reset(): void {
    this.flyTo(WHOLE);
  }

  /** Bring a box into view, with a margin, and from no nearer than `nearest`. */
  frame({ left, right, bottom, top }: Box, nearest: number): void {
    const ratio = clamp(1.25 * Math.max(right - left, top - bottom), nearest, 1);
    this.flyTo(ratio < 1 ? { x: (left + right) / 2, y: (bottom + top) / 2, ratio } : WHOLE);
  }

  /** It rises on the way until both ends would fit in the view, so that the viewer sees where it goes. */
  flyTo(to: View): void {
    if (prefersCalm()) return this.move(to);
    const [from, started] = [this.view, performance.now()];
    const distance = Math.hypot(to.x - from.x, to.y - from.y);
    const rise = Math.max(0, distance - Math.max(from.ratio, to.ratio));
    const fly = () => {
      const share = Math.min(1, (performance.now() - started) / FLIGHT_MS);
      const eased = share ** 2 * (3 - 2 * share);
      const level = from.ratio * (to.ratio / from.ratio) ** eased;
      // In step with the zoom, or the goal would swing out of view.
      const zooming = Math.abs(Math.log(to.ratio / from.ratio)) > 0.1;
      const along = zooming ? (level - from.ratio) / (to.ratio - from.ratio) : eased;
      const ratio = level + 4 * rise * along * (1 - along);
      this.move(share < 1 ? { x: mix(from.x, to.x, along), y: mix(from.y, to.y, along), ratio } : to);
      if (share < 1) this.flight = requestAnimationFrame(fly);
    };
    fly();
  }
}
