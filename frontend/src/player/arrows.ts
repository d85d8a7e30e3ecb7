import { inView, Layer, type Screen } from "./layer";
import type { Palette } from "./palette";
import type { Picture } from "./picture";

// Arrowheads show once each edge in view has this much room. In a denser picture they would bury the nodes.
const PIXELS_AN_ARROW = 130;

/** The arrowheads of a directed graph, over either ground. */
export class ArrowLayer extends Layer {
  constructor(parent: HTMLElement) {
    super(parent, "arrows");
  }

  draw(screen: Screen, { edges: { source, target } }: Picture, palette: Palette): void {
    const pen = this.clear(screen);
    const arriving = [...target.keys()].filter((edge) => inView(screen, target[edge]!));
    const room = (screen.width * screen.height) / arriving.length;
    if (room < PIXELS_AN_ARROW) return;
    Object.assign(pen, { fillStyle: palette.edge, globalAlpha: 0.8 });
    const length = room > 16 * PIXELS_AN_ARROW ? 9 : 6;
    for (const edge of arriving) drawArrowhead(pen, screen, source[edge]!, target[edge]!, length);
  }
}

/** Its tip touches the node that the edge leads to. An edge too short to hold it gets none. */
export function drawArrowhead(pen: CanvasRenderingContext2D, screen: Screen, from: number, to: number, length: number) {
  const { x, y, radii } = screen;
  const distance = Math.hypot(x[to]! - x[from]!, y[to]! - y[from]!);
  if (distance < radii[from]! + radii[to]! + length) return;
  const [dx, dy] = [(x[to]! - x[from]!) / distance, (y[to]! - y[from]!) / distance];
  const corner = (back: number, aside: number) =>
    pen.lineTo(x[to]! - dx * back + dy * aside, y[to]! - dy * back - dx * aside);
  pen.beginPath();
  corner(radii[to]!, 0);
  corner(radii[to]! + length, 0.36 * length);
  corner(radii[to]! + length, -0.36 * length);
  pen.fill();
}
