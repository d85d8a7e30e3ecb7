import { drawArrowhead } from "./arrows";
import { circle, inView, Layer, type Screen } from "./layer";
import type { Look } from "./look";
import { neighbours, type Picture } from "./picture";

/** The nodes that the viewer is pointing at, has selected, or has picked for a form. */
export interface Focus {
  hovered: number | null;
  selected: number | null;
  picked: number[];
}

export const NO_FOCUS: Focus = { hovered: null, selected: null, picked: [] };

const FONT = '500 12px "Inter Variable", system-ui, sans-serif';
const LINE_HEIGHT = 15;
const LONGEST_LABEL = 24;
// Where each node in view has this much to itself, all are labelled. The more crowded they are, the fewer labels.
const AMPLE_PIXELS = 7000;
const MOST_PIXELS_A_LABEL = 30_000;
const MOST_MARKS_RINGED = 300;

/** Marks, the selection and labels. */
export class AnnotationLayer extends Layer {
  constructor(parent: HTMLElement) {
    super(parent, "annotations");
  }

  draw(
    screen: Screen,
    picture: Picture,
    { palette, marks, onBackdrop, prominence }: Look,
    { hovered, selected, picked }: Focus,
  ): void {
    const pen = this.clear(screen);
    const focused = [hovered, selected].filter((node) => node !== null);
    const around = focused.flatMap((node) => {
      const others = neighbours(picture.edges, node);
      this.spokes(screen, node, others, node === selected ? palette.accent : palette.muted);
      if (picture.directed) this.arrowheads(screen, picture, node);
      return others;
    });
    const ink = onBackdrop ? "#ffffff" : palette.ink;
    for (const { role, nodes } of marks) {
      for (const node of nodes.slice(0, MOST_MARKS_RINGED)) this.ring(screen, node, ink, role === "target");
    }
    pen.setLineDash([3, 4]);
    const marked = new Set(marks.flatMap((mark) => mark.nodes));
    for (const node of picked) if (!marked.has(node)) this.ring(screen, node, palette.accent);
    pen.setLineDash([]);
    for (const node of focused) this.ring(screen, node, palette.accent);

    const visible = [...screen.radii.keys()].filter((node) => inView(screen, node));
    const area = screen.width * screen.height;
    const crowding = Math.max(1, (visible.length * AMPLE_PIXELS) / area);
    const room = Math.floor(area / Math.min(AMPLE_PIXELS * crowding ** 1.5, MOST_PIXELS_A_LABEL));
    const notable = [...picked, ...marked, ...foremost(around, prominence, Infinity)];
    const others = foremost(visible, prominence, room);
    Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 3.5 });
    Object.assign(pen, { fillStyle: palette.ink, strokeStyle: palette.background });
    this.labels(screen, picture.labels, [...focused, ...notable.slice(0, room), ...others]);
  }

  private spokes({ x, y, radii }: Screen, node: number, others: number[], colour: string): void {
    const { pen } = this;
    Object.assign(pen, {
      strokeStyle: colour,
      fillStyle: colour,
      lineWidth: 1.4,
      globalAlpha: others.length > 60 ? 0.4 : 0.8,
    });
    pen.beginPath();
    for (const other of others) {
      const [dx, dy] = [x[other]! - x[node]!, y[other]! - y[node]!];
      const length = Math.hypot(dx, dy) || 1;
      const [from, to] = [radii[node]! / length, 1 - radii[other]! / length];
      if (from >= to) continue;
      pen.moveTo(x[node]! + dx * from, y[node]! + dy * from);
      pen.lineTo(x[node]! + dx * to, y[node]! + dy * to);
    }
    pen.stroke();
    pen.globalAlpha = 1;
  }

  private arrowheads(screen: Screen, { edges: { source, target } }: Picture, node: number): void {
    source.forEach((from, edge) => {
      if (from === node || target[edge] === node) drawArrowhead(this.pen, screen, from, target[edge]!, 9);
    });
  }

  private ring(screen: Screen, node: number, colour: string, crosshair = false): void {
    const { pen } = this;
    const [x, y, radius] = [screen.x[node]!, screen.y[node]!, screen.radii[node]! + 4];
    Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
    circle(pen, x, y, radius);
    for (const sign of crosshair ? [-1, 1] : []) {
      pen.moveTo(x + sign * radius, y);
      pen.lineTo(x + sign * (radius + 5), y);
      pen.moveTo(x, y + sign * radius);
      pen.lineTo(x, y + sign * (radius + 5));
    }
    pen.stroke();
  }

  /** In the order given, leaving out those that would cover an earlier one. */
  private labels(screen: Screen, labels: string[], nodes: number[]): void {
    const { pen } = this;
    const placed: { left: number; right: number; y: number }[] = [];
    for (const node of new Set(nodes)) {
      if (!inView(screen, node)) continue;
      const text = shortened(labels[node]!);
      const [width, gap] = [pen.measureText(text).width, screen.radii[node]! + 6];
      const [x, y] = [screen.x[node]!, screen.y[node]!];
      const left = x + gap + width < screen.width ? x + gap : x - gap - width;
      const right = left + width + 4;
      if (placed.some((box) => Math.abs(box.y - y) < LINE_HEIGHT && box.left < right && left < box.right)) continue;
      placed.push({ left, right, y });
      pen.strokeText(text, left, y);
      pen.fillText(text, left, y);
    }
  }
}

/** At most `room` nodes, the most prominent first. Equals are all in or all out: a few would be singled out for no reason. */
export function foremost(nodes: number[], prominence: Look["prominence"], room: number): number[] {
  const standing = (node: number) => prominence[node] ?? -Number.MAX_VALUE;
  const ordered = nodes.toSorted((a, b) => standing(b) - standing(a));
  return room < ordered.length ? ordered.filter((node) => standing(node) > standing(ordered[room]!)) : ordered;
}

export function shortened(label: string, most = LONGEST_LABEL): string {
  const letters = [...label];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : label;
}
