import { colourOf, rampSteps } from "./colouring";
import { circle, Layer } from "./layer";
import type { Look } from "./look";
import { blend } from "./palette";
import type { Screen } from "./screen";
import type { Visits } from "./visits";

// On a large map a node is smaller than a pixel, and a visit to it must still show.
const SMALLEST_RADIUS = 0.7;

/** Visits so far. Heat only grows, so going forward just paints over the nodes that were visited meanwhile. */
export class HeatLayer extends Layer {
  /** What it was last drawn for. */
  screen: Screen | null = null;
  private ramp: string[] = [];

  constructor(parent: HTMLElement) {
    super(parent, "heat");
  }

  redraw(screen: Screen, look: Look, visits: Visits | null): void {
    this.clear((this.screen = screen));
    this.canvas.style.opacity = look.heat === "glow" ? "0.8" : "1";
    if (!visits) return;
    this.ramp = rampSteps(look.palette.ramp);
    const { counts } = visits;
    const visited = visits.everVisited.filter((node) => counts[node]! > 0 && screen.shows(node));
    visited.sort((a, b) => counts[a]! - counts[b]!);
    this.add(look, visits, visited);
  }

  add({ heat: style, palette, colouring }: Look, visits: Visits, nodes: Iterable<number>): void {
    const { pen, screen, ramp } = this;
    if (style === "none" || !screen) return;
    pen.strokeStyle = palette.glow;
    for (const node of nodes) {
      if (!screen.shows(node)) continue;
      const [x, y, heat] = [screen.x(node), screen.y(node), visits.heat(node)];
      const radius = Math.max(screen.radius(node), SMALLEST_RADIUS);
      if (style === "glow") {
        pen.lineWidth = 1 + Math.min(radius, 3) * heat;
        circle(pen, x, y, radius + (radius < 4 ? pen.lineWidth / 2 : 0));
        pen.stroke();
        continue;
      }
      pen.fillStyle =
        style === "fill"
          ? ramp[Math.round(heat * (ramp.length - 1))]!
          : blend(palette.node, (colouring && colourOf(colouring, node)) ?? palette.muted, 0.6 + 0.4 * heat);
      circle(pen, x, y, radius + 0.4 + 1.8 * heat ** 2);
      pen.fill();
    }
  }
}
