import { clamp } from "../numbers";
import { drawArrowhead } from "./arrows";
import { circle, Layer } from "./layer";
import type { Look } from "./look";
import type { Picture } from "./picture";
import type { Screen, Survey } from "./screen";

/** What the viewer is pointing at, has selected, or has picked for a form. */
export interface Focus {
  hovered: number | null;
  selected: number | null;
  picked: number[];
  /** Ways through the graph to point out, each as its nodes in order. */
  paths: number[][];
  /** The corners of a loop on the picture: x, y, x, y, … */
  lasso: number[] | null;
}

export const NO_FOCUS: Focus = { hovered: null, selected: null, picked: [], paths: [], lasso: null };

const FONT = '500 12px "Inter Variable", system-ui, sans-serif';
const LINE_HEIGHT = 15;
const LONGEST_LABEL = 24;
// Where each node in view has this much to itself, all are labelled. The more crowded they are, the fewer labels.
const AMPLE_PIXELS = 7000;
const MOST_PIXELS_A_LABEL = 30_000;
// With this many times the nodes that could all be labelled, labels keep apart, and so spread over the map.
const CROWDED = 10;
const MARGIN_IN_A_CROWD = 22;
// A node that is too small to pick out gets a label only if it is among the very first, and then a dot too.
const VISIBLE_RADIUS = 1.8;
const ALWAYS_LABELLED = 5;
const MOST_MARKS_RINGED = 300;
const MOST_SPOKES = 1500;

/** Marks, the selection and labels. */
export class AnnotationLayer extends Layer {
  constructor(parent: HTMLElement) {
    super(parent, "annotations");
  }

  draw(screen: Screen, picture: Picture, { palette, marks, prominence }: Look, focus: Focus, inView: Survey): void {
    const { hovered, selected, picked, paths, lasso } = focus;
    const pen = this.clear(screen);
    const focused = [hovered, selected].filter((node) => node !== null);
    // A node's paths say more than its edges, which would bury them.
    const around = focused.flatMap((node) =>
      node === selected && paths.length
        ? []
        : this.edgesOf(screen, picture, node, node === selected ? palette.accent : palette.muted),
    );
    for (const path of paths) this.path(screen, path, palette);
    const ringed = (nodes: number[]) => nodes.filter((node) => screen.shows(node)).slice(0, MOST_MARKS_RINGED);
    for (const { role, nodes } of marks) {
      for (const node of ringed(nodes)) this.ring(screen, node, palette.ink, role === "target");
    }
    pen.setLineDash([3, 4]);
    const marked = new Set(marks.flatMap((mark) => ringed(mark.nodes)));
    for (const node of ringed(picked)) if (!marked.has(node)) this.ring(screen, node, palette.accent);
    if (lasso) this.loop(screen, lasso, palette.accent);
    pen.setLineDash([]);
    for (const node of focused) this.ring(screen, node, palette.accent);

    const area = screen.width * screen.height;
    const crowding = Math.max(1, (inView.count * AMPLE_PIXELS) / area);
    const room = Math.floor(area / Math.min(AMPLE_PIXELS * crowding ** 1.5, MOST_PIXELS_A_LABEL));
    const notable = [...ringed(picked), ...marked, ...foremost(ringed(around), prominence, Infinity)];
    const others = foremost(inView.notable, prominence, crowding > CROWDED ? 4 * room : room).filter(
      (node, place) => place < ALWAYS_LABELLED || crowding <= CROWDED || screen.radius(node) >= VISIBLE_RADIUS,
    );
    Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 3.5 });
    Object.assign(pen, { fillStyle: palette.ink, strokeStyle: palette.background });
    const placed: LabelBox[] = [];
    this.labels(screen, picture, [...focused, ...paths.flat(), ...notable.slice(0, room)], placed, Infinity, 0);
    this.labels(screen, picture, others, placed, placed.length + room, crowding > CROWDED ? MARGIN_IN_A_CROWD : 0);
  }

  /** Returns the node's neighbours. */
  private edgesOf(screen: Screen, { details, directed }: Picture, node: number, colour: string): number[] {
    const { source, target } = details.edgesOf(node);
    const ends = Array.from({ length: Math.min(source.length, MOST_SPOKES) }, (_, edge) => [
      source[edge]!,
      target[edge]!,
    ]);
    const others = [...new Set(ends.flat())].filter((other) => other !== node);
    this.spokes(screen, node, others, colour);
    for (const [from, to] of directed ? ends : []) drawArrowhead(this.pen, screen, from!, to!, 9);
    return others;
  }

  private path(screen: Screen, nodes: number[], { accent, background }: Look["palette"]): void {
    const { pen } = this;
    pen.beginPath();
    for (const node of nodes) pen.lineTo(screen.x(node), screen.y(node));
    Object.assign(pen, { strokeStyle: background, lineWidth: 5 }).stroke();
    Object.assign(pen, { strokeStyle: accent, fillStyle: accent, lineWidth: 2.2 }).stroke();
    for (const node of nodes) {
      circle(pen, screen.x(node), screen.y(node), 3.5);
      pen.fill();
    }
  }

  private loop({ projection: { left, bottom, scale } }: Screen, corners: number[], colour: string): void {
    const { pen } = this;
    pen.beginPath();
    for (let at = 0; at < corners.length; at += 2)
      pen.lineTo(left + corners[at]! * scale, bottom - corners[at + 1]! * scale);
    pen.closePath();
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.5 }).stroke();
  }

  private spokes(screen: Screen, node: number, others: number[], colour: string): void {
    const { pen } = this;
    Object.assign(pen, {
      strokeStyle: colour,
      fillStyle: colour,
      lineWidth: 1.4,
      globalAlpha: clamp(4 / Math.sqrt(others.length), 0.12, 0.8),
    });
    pen.beginPath();
    for (const other of others) {
      const [dx, dy] = [screen.x(other) - screen.x(node), screen.y(other) - screen.y(node)];
      const length = Math.hypot(dx, dy) || 1;
      const [from, to] = [screen.radius(node) / length, 1 - screen.radius(other) / length];
      if (from >= to) continue;
      pen.moveTo(screen.x(node) + dx * from, screen.y(node) + dy * from);
      pen.lineTo(screen.x(node) + dx * to, screen.y(node) + dy * to);
    }
    pen.stroke();
    pen.globalAlpha = 1;
  }

  private ring(screen: Screen, node: number, colour: string, crosshair = false): void {
    const { pen } = this;
    const [x, y, radius] = [screen.x(node), screen.y(node), screen.radius(node) + 4];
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

  /** In the order given, until `most` are placed, leaving out those that would come within `margin` of an earlier one. */
  private labels(
    screen: Screen,
    { details }: Picture,
    nodes: number[],
    placed: LabelBox[],
    most: number,
    margin: number,
  ) {
    const { pen } = this;
    for (const node of nodes) {
      if (placed.length >= most) return;
      const name = screen.shows(node) && !placed.some((box) => box.node === node) && details.nameOf(node);
      if (!name) continue;
      const text = shortened(name);
      const [width, gap] = [pen.measureText(text).width, screen.radius(node) + 6];
      const [x, y] = [screen.x(node), screen.y(node)];
      const isFree = (left: number) =>
        left >= 0 &&
        left + width <= screen.width &&
        !placed.some(
          (box) =>
            Math.abs(box.y - y) < LINE_HEIGHT + margin &&
            box.left - margin < left + width + 4 &&
            left < box.right + margin,
        );
      const left = [x + gap, x - gap - width].find(isFree);
      if (left === undefined) continue;
      placed.push({ node, y, left: Math.min(left, x - gap + 6), right: Math.max(left + width + 4, x + gap - 6) });
      if (screen.radius(node) < VISIBLE_RADIUS) {
        circle(pen, x, y, VISIBLE_RADIUS);
        pen.stroke();
        pen.fill();
      }
      pen.strokeText(text, left, y);
      pen.fillText(text, left, y);
    }
  }
}

/** The room that a label and its node take up. */
interface LabelBox {
  node: number;
  left: number;
  right: number;
  y: number;
}

/** At most `room` nodes, the most prominent first. Equals are all in or all out: a few would be singled out for no reason. */
export function foremost(nodes: number[], prominence: ArrayLike<number>, room: number): number[] {
  const standing = (node: number) => Math.max(prominence[node]!, -Number.MAX_VALUE);
  const ordered = nodes.toSorted((a, b) => standing(b) - standing(a));
  return room < ordered.length ? ordered.filter((node) => standing(node) > standing(ordered[room]!)) : ordered;
}

export function shortened(label: string, most = LONGEST_LABEL): string {
  const letters = [...label];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : label;
}
