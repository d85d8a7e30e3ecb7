import { Layer } from "./layer";
import type { Palette } from "./palette";
import type { Edges } from "./scene";
import type { Screen } from "./screen";

// Arrowheads show once each edge in view has this much room. In a denser picture they would bury the nodes.
const PIXELS_AN_ARROW = 130;

/** The arrowheads of a directed graph, over either ground. */
export class ArrowLayer extends Layer {
  constructor(parent: HTMLElement) {
    super(parent, "arrows");
  }

  draw(screen: Screen, { source, target }: Edges, palette: Palette): void {
    const pen = this.clear(screen);
    const [area, arriving] = [screen.width * screen.height, [] as number[]];
    for (let edge = 0; edge < target.length; edge++) {
      if (screen.shows(target[edge]!) && arriving.push(edge) * PIXELS_AN_ARROW > area) return;
    }
    const room = area / arriving.length;
    Object.assign(pen, { fillStyle: palette.edge, globalAlpha: 0.8 });
    const length = room > 16 * PIXELS_AN_ARROW ? 9 : 6;
    for (const edge of arriving) drawArrowhead(pen, screen, source[edge]!, target[edge]!, length);
  }
}

/** Its tip touches the node that the edge leads to. An edge too short to hold it gets none. */
export function drawArrowhead(pen: CanvasRenderingContext2D, screen: Screen, from: number, to: number, length: number) {
  const distance = Math.hypot(screen.x(to) - screen.x(from), screen.y(to) - screen.y(from));
  if (distance < screen.radius(from) + screen.radius(to) + length) return;
  const [dx, dy] = [(screen.x(to) - screen.x(from)) / distance, (screen.y(to) - screen.y(from)) / distance];
  const corner = (back: number, aside: number) =>
    pen.lineTo(screen.x(to) - dx * back + dy * aside, screen.y(to) - dy * back - dx * aside);
  pen.beginPath();
  corner(screen.radius(to), 0);
  corner(screen.radius(to) + length, 0.36 * length);
  corner(screen.radius(to) + length, -0.36 * length);
  pen.fill();
}
