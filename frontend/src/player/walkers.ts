import { circle, Layer } from "./layer";
import type { Look } from "./look";
import { type Head, Move, moveStyle } from "./moves";
import { clamp, mix } from "../numbers";
import type { Palette } from "./palette";
import type { Trace } from "./scene";
import type { Screen } from "./screen";
import { type Leg, legsAt, type Walker, walkersAt } from "./tracks";

type Pen = CanvasRenderingContext2D;
type Places = Pick<Screen, "x" | "y">;

const TRAIL_SECONDS = 0.7;
const SHORTEST_TRAIL = 2.2;
const LONGEST_TRAIL = 40;
// The more walkers, the shorter their trails, which would otherwise bury the graph.
const MOST_LEGS = 160;
// A larger crowd goes without halos and counts.
const SMALL_CROWD = 80;
const SMALLEST_COUNTED = 3;
// In ticks a second.
const FASTEST_READABLE = 8;
const COUNT_FONT = '600 10px "Inter Variable", system-ui, sans-serif';
const WIDEST_BUNDLE = 8;

/** The walkers and their trails. It is the only layer that is drawn anew every frame. */
export class WalkerLayer extends Layer {
  constructor(parent: HTMLElement) {
    super(parent, "walkers");
  }

  draw(screen: Screen, { palette, colouring }: Look, trace: Trace, time: number, ticksASecond: number): void {
    const pen = this.clear(screen);
    const walkers = walkersAt(trace, time);
    const crowd = Math.max(1, walkers.length);
    const trail = Math.max(SHORTEST_TRAIL, Math.min(ticksASecond * TRAIL_SECONDS, LONGEST_TRAIL, MOST_LEGS / crowd));
    const room = clamp(Math.min(screen.width, screen.height) / 450, 0.7, 1.3);
    const size = room * clamp(5.4 - Math.log10(screen.nodes.count), 2.3, 4) + (crowd < 5 ? 1.2 : 0);
    const legs = legsAt(trace, time, trail);
    const groups = colouring?.legend.kind === "swatches" ? colouring.key : palette.categories;
    const colourOf = ({ group, move }: Leg | Walker) =>
      group < 0 ? palette.moves[moveStyle(move).colour]! : groups[group % groups.length]!;
    // Walkers that move as one leave one trail, the wider the more they are.
    const sizeOf = ({ walkers }: Leg) => size * Math.sqrt(Math.min(walkers, WIDEST_BUNDLE));
    for (const leg of legs) drawPath(pen, screen, leg, colourOf(leg), sizeOf(leg), 1 - leg.age / trail);
    pen.setLineDash([]);
    for (const walker of crowd <= SMALL_CROWD ? walkers : []) {
      Object.assign(pen, { fillStyle: colourOf(walker), globalAlpha: walker.move === Move.halt ? 0 : 0.16 });
      circle(pen, ...placeOf(screen, walker, size), 2.5 * size);
      pen.fill();
    }
    // Walkers in their groups' colours would pass for nodes without a strong rim.
    const rim = trace.groups ? palette.ink : palette.rim;
    for (const walker of walkers) drawWalker(pen, screen, walker, colourOf(walker), rim, size);
    if (crowd > SMALL_CROWD || ticksASecond > FASTEST_READABLE) return;
    for (const leg of legs) {
      const counted = leg.age === 0 && leg.walkers >= SMALLEST_COUNTED && leg.from !== leg.to;
      if (counted) drawCount(pen, screen, leg, palette, size);
    }
  }
}

/** How many walkers take one edge together, on their trail. */
function drawCount(pen: Pen, places: Places, leg: Leg, { ink, background }: Palette, size: number): void {
  const [x, y] = blossom(places, leg, moveStyle(leg.move).bow ?? 0, 0.6 * leg.end, 0.6 * leg.end);
  const text = `×${leg.walkers}`;
  Object.assign(pen, { font: COUNT_FONT, textAlign: "center", textBaseline: "middle", globalAlpha: 1, fillStyle: ink });
  const width = pen.measureText(text).width + size;
  pen.beginPath();
  pen.roundRect(x - width / 2, y - 7, width, 14, 5);
  pen.fill();
  pen.fillStyle = background;
  pen.fillText(text, x, y + 0.5);
}

/** A legend's picture of a kind of move, drawn as the walkers are. */
export function drawMoveSample(layer: Layer, move: number, palette: Palette): void {
  const pen = layer.clear({ width: 34, height: 16 });
  const { bow, colour } = moveStyle(move);
  const y = 8 + (bow ?? 0) * 8;
  const places = { x: (end: number) => (end ? (bow === null ? 17 : 28) : 2), y: () => y };
  const leg = {
    group: -1,
    walkers: 1,
    move,
    from: bow === null ? 1 : 0,
    to: 1,
    begin: 0,
    end: bow === null ? 0.3 : 1,
    age: 0,
  };
  drawPath(pen, places, leg, palette.moves[colour]!, 3.4, 1);
  pen.setLineDash([]);
  drawWalker(pen, places, { ...leg, aside: [0, 0] }, palette.moves[colour]!, palette.rim, 3.4);
}

/**
 * A move's path is a parabola. With `first` equal to `second` this is its point at that share, and otherwise the
 * control point of the piece between the two shares.
 */
function blossom(
  places: Places,
  { from, to }: Leg | Walker,
  bow: number,
  first: number,
  second: number,
): [number, number] {
  const [x, y] = [places.x(from), places.y(from)];
  const [dx, dy] = [places.x(to) - x, places.y(to) - y];
  const along = (first + second) / 2;
  const aside = bow * (first + second - 2 * first * second);
  return [x + dx * along + dy * aside, y + dy * along - dx * aside];
}

function drawPath(pen: Pen, places: Places, leg: Leg, colour: string, size: number, strength: number): void {
  const { bow, dash, width } = moveStyle(leg.move);
  if (bow === null || leg.from === leg.to) return;
  pen.strokeStyle = colour;
  // Arcs cross the whole picture, and would bury the steps if they were as strong.
  pen.globalAlpha = (bow === 0 ? 0.8 : 0.6) * strength ** (bow === 0 ? 1.5 : 3);
  pen.lineWidth = size * 0.55 * width * mix(0.5, 1, strength);
  pen.setLineDash(dash);
  pen.beginPath();
  pen.moveTo(...blossom(places, leg, bow, leg.begin, leg.begin));
  const end = blossom(places, leg, bow, leg.end, leg.end);
  if (bow === 0) pen.lineTo(...end);
  else pen.quadraticCurveTo(...blossom(places, leg, bow, leg.begin, leg.end), ...end);
  pen.stroke();
}

function placeOf(places: Places, walker: Walker, size: number): [number, number] {
  const [x, y] = blossom(places, walker, moveStyle(walker.move).bow ?? 0, walker.end, walker.end);
  return [x + size * walker.aside[0], y + size * walker.aside[1]];
}

function drawWalker(pen: Pen, places: Places, walker: Walker, colour: string, rim: string, size: number): void {
  const style = moveStyle(walker.move);
  const [x, y] = placeOf(places, walker, size);
  pen.globalAlpha = walker.move === Move.halt ? 1 - 0.6 * walker.end : 1;
  pen.fillStyle = pen.strokeStyle = colour;
  pen.lineWidth = 1.6;
  if (walker.move === Move.stay) {
    circle(pen, x, y, size * (1.5 + walker.end));
    pen.stroke();
  }
  const head = walker.move === Move.stay ? "disc" : style.head;
  const heading = Math.atan2(places.y(walker.to) - places.y(walker.from), places.x(walker.to) - places.x(walker.from));
  outline(pen, head, x, y, walker.move === Move.start ? size * walker.end : size, heading);
  if (head === "ring" || head === "cross") return pen.stroke();
  pen.strokeStyle = rim;
  pen.lineWidth = 2.4;
  pen.stroke();
  pen.fill();
}

function outline(pen: Pen, head: Head, x: number, y: number, size: number, heading: number): void {
  if (head === "disc" || head === "ring") return circle(pen, x, y, size);
  pen.beginPath();
  const corners = head === "triangle" ? 3 : 4;
  const turn = head === "triangle" ? heading : head === "diamond" ? 0 : Math.PI / 4;
  const reach = size * (head === "triangle" ? 1.6 : 1.3);
  for (let corner = 0; corner < corners; corner++) {
    const angle = turn + (corner * 2 * Math.PI) / corners;
    if (head === "cross") pen.moveTo(x, y);
    pen.lineTo(x + reach * Math.cos(angle), y + reach * Math.sin(angle));
  }
  pen.closePath();
}
