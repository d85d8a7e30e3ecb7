import { circle, inView, Layer, type Screen } from "./layer";
import type { Look } from "./look";
import { blend, rampColour } from "./palette";
import type { Visits } from "./visits";

/** Visits so far. Heat only grows, so going forward just paints over the nodes that were visited meanwhile. */
export class HeatLayer extends Layer {
  constructor(parent: HTMLElement) {
    super(parent, "heat");
  }

  redraw(screen: Screen, look: Look, visits: Visits | null): void {
    this.clear(screen);
    this.canvas.style.opacity = look.heat === "glow" ? "0.8" : "1";
    if (!visits) return;
    const { counts } = visits;
    const visited = [...counts.keys()].filter((node) => counts[node]! > 0);
    visited.sort((a, b) => counts[a]! - counts[b]!);
    this.add(screen, look, visits, visited);
  }

  add(screen: Screen, { heat: style, palette, colouring }: Look, visits: Visits, nodes: Iterable<number>): void {
    if (style === "none") return;
    const { pen } = this;
    pen.strokeStyle = palette.glow;
    for (const node of nodes) {
      if (!inView(screen, node)) continue;
      const [x, y, radius, heat] = [screen.x[node]!, screen.y[node]!, screen.radii[node]!, visits.heat(node)];
      if (style === "glow") {
        pen.lineWidth = 1 + Math.min(radius, 3) * heat;
        circle(pen, x, y, radius + (radius < 4 ? pen.lineWidth / 2 : 0));
        pen.stroke();
        continue;
      }
      const category = colouring?.colours[node] ?? palette.muted;
      pen.fillStyle =
        style === "fill" ? rampColour(palette.ramp, heat) : blend(palette.node, category, 0.6 + 0.4 * heat);
      circle(pen, x, y, radius + 0.4 + 1.8 * heat ** 2);
      pen.fill();
    }
  }
}
