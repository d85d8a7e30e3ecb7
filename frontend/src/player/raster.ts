/**
 * Paints any number of nodes and edges straight into pixels. Edges, and then the nodes too small to see one by one,
 * are added up: a pixel takes their mean colour, the stronger the more they are. Larger nodes go on top as discs.
 */
import { clamp } from "../numbers";
import { Shade } from "./colouring";
import type { Paint } from "./look";
import { blend, channels } from "./palette";
import type { Picture } from "./picture";
import type { Edges } from "./scene";
import { type Projection, Screen, type Survey, survey } from "./screen";

export interface RasterJob {
  nodes: Pick<Picture, "count" | "x" | "y" | "crowds">;
  edges: Edges;
  paint: Paint;
  projection: Projection;
  /** Pixels to a CSS pixel. */
  density: number;
}

export interface Raster {
  image: ImageData;
  survey: Survey;
}

// In CSS pixels.
const SMALLEST_DISC = 1.5;
const SMALLEST_WITH_RIM = 2.2;
// Edges that would take more steps than this are thinned, the faintest first. Those that are only a texture, since
// they leave the view or are a sample, get a fifth of it.
const MOST_EDGE_PIXELS = 10e6;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
// How much a node counts in a pixel's colour, by its shade. One with a value counts 1.
const WEIGHTS = { [Shade.noValue]: 0.5, [Shade.unselected]: 0.25 } as Record<number, number>;

export function rasterise({ nodes, edges, paint, projection, density }: RasterJob): Raster {
  const screen = new Screen(nodes, paint.sizing.radii, projection);
  const [width, height] = [screen.width, screen.height].map((side) => Math.max(1, Math.round(side * density)));
  const sheet = new Sheet(width!, height!, density, paint.palette.background);
  const shown = new Uint8Array(nodes.count);
  for (let node = 0; node < nodes.count; node++) if (screen.shows(node)) shown[node] = 1;
  for (const ends of [1, 2])
    addEdges(sheet, screen, edges, paint, (from, to) => shown[from]! + shown[to]! === ends, ends === 2);
  const discs = addPoints(sheet, screen, nodes.crowds, paint);
  const [table, rim] = [paint.colours.map(channels), channels(paint.palette.background)];
  for (const node of discs) {
    const [x, y, radius] = [screen.x(node), screen.y(node), screen.radius(node)];
    if (radius > SMALLEST_WITH_RIM && !paint.sizing.spacing) sheet.disc(x, y, radius + 0.6, rim, 0.7);
    sheet.disc(x, y, radius, table[paint.shades[node]!]!, 1);
  }
  return { image: sheet.image, survey: survey(screen, paint.prominence) };
}

/**
 * The more crowded they are, the more long edges fade: it is the short ones that show the groups. Those that lie
 * `within` the view are drawn apart from those that leave it, which would otherwise bury them.
 */
function addEdges(
  sheet: Sheet,
  screen: Screen,
  { source, target, complete = true }: Edges,
  { shades, colours, palette }: Paint,
  isWanted: (from: number, to: number) => boolean,
  within: boolean,
): void {
  const lengths = new Float32Array(source.length);
  const longest = Math.hypot(screen.width, screen.height) / 2;
  let ink = 0;
  for (let edge = 0; edge < lengths.length; edge++) {
    const from = source[edge]!;
    const to = target[edge]!;
    if (!isWanted(from, to)) continue;
    lengths[edge] = Math.sqrt((screen.x(to) - screen.x(from)) ** 2 + (screen.y(to) - screen.y(from)) ** 2);
    ink += Math.min(lengths[edge]!, longest);
  }
  if (!ink) return;
  const crowding = ink / (screen.width * screen.height);
  const reach = Math.max(10, 120 / crowding);
  // Where edges cover the view many times over, the long ones are only a fog, and fade faster still.
  const fog = clamp((crowding - 5) / 25, 0, 1);
  const strengthOf = (length: number) => 1 / (1 + Math.min(length, longest) / reach) ** (1 + fog);
  const work = lengths.reduce((sum, length) => sum + Math.min(length, longest) * strengthOf(length), 0);
  const table = colours.map((colour, shade) => channels(blend(palette.edge, colour, shade ? 0.7 : 0)));
  for (let edge = 0; edge < lengths.length; edge++) {
    if (!lengths[edge]) continue;
    const strength = strengthOf(lengths[edge]!);
    const chance = Math.min(1, (strength * MOST_EDGE_PIXELS) / ((within && complete ? 1 : 5) * work * sheet.density));
    // As good as a random draw, and the same in every image.
    if ((edge * GOLDEN_SHARE) % 1 >= chance) continue;
    const [from, to] = screen.shows(source[edge]!) ? [source[edge]!, target[edge]!] : [target[edge]!, source[edge]!];
    const faded = shades[from] === Shade.unselected || shades[to] === Shade.unselected;
    const [first, second] = faded ? [Shade.unselected, Shade.unselected] : [shades[from]!, shades[to]!];
    const amount = (strength / chance) * (faded ? 0.2 : 1);
    sheet.line(screen.x(from), screen.y(from), screen.x(to), screen.y(to), table[first]!, table[second]!, amount);
  }
  // In a crowd, the curve bends so that a lone edge between groups still shows beside the thousands within them.
  const half = Math.max(clamp(1.2 + 2 * crowding, 0, 2.6) / Math.sqrt(sheet.density), 6 * sheet.meanAmount() - 3);
  const bend = clamp(1 - 0.3 * crowding, 0.55, 1) + 0.25 * fog;
  const strongest = within ? 0.8 : clamp(0.7 - 0.5 * crowding, 0.25, 1);
  sheet.develop((amount) => strongest * (amount / (amount + half)) ** bend);
}

/** Returns the nodes in view that are large enough for a disc, in the order to draw them. */
function addPoints(sheet: Sheet, screen: Screen, crowds: Picture["crowds"], paint: Paint): number[] {
  const { shades, sizing } = paint;
  const table = paint.colours.map(channels);
  const weights = table.map((_, shade) => WEIGHTS[shade] ?? 1);
  const discs: number[] = [];
  for (let node = 0; node < screen.nodes.count; node++) {
    const radius = screen.radius(node);
    const x = screen.x(node);
    if (x < -radius || x > screen.width + radius) continue;
    const y = screen.y(node);
    if (y < -radius || y > screen.height + radius) continue;
    if (radius >= SMALLEST_DISC) discs.push(node);
    else sheet.point(x, y, radius, table[shades[node]!]!, weights[shades[node]!]! * (crowds?.[node] ?? 1));
  }
  const half = Math.max(0.3, 0.35 * sheet.meanAmount());
  sheet.develop(sizing.spacing ? (amount) => Math.min(1, 4 * amount) : (amount) => (amount / (amount + half)) ** 0.8);
  return discs.sort((a, b) => weights[shades[a]!]! - weights[shades[b]!]! || sizing.radii[a]! - sizing.radii[b]!);
}

type Colour = number[];

/** An image, and sums of colour that are yet to be laid over it. Places and radii are in CSS pixels. */
class Sheet {
  readonly image: ImageData;
  private readonly pixels: Uint8ClampedArray;
  /** Red, green and blue, each times its amount, and then the amount. */
  private readonly sums: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
    readonly density: number,
    background: string,
  ) {
    this.image = new ImageData(width, height);
    this.pixels = this.image.data;
    new Uint32Array(this.image.data.buffer).fill(
      new Uint32Array(Uint8Array.of(...channels(background), 255).buffer)[0]!,
    );
    this.sums = new Float32Array(4 * width * height);
  }

  /** From a point on the sheet as far as it stays there. Each half has its own colour. */
  line(x0: number, y0: number, x1: number, y1: number, first: Colour, second: Colour, amount: number): void {
    const [dx, dy] = [(x1 - x0) * this.density, (y1 - y0) * this.density];
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)));
    const [stepX, stepY, each] = [dx / steps, dy / steps, (amount * Math.sqrt(dx * dx + dy * dy)) / steps];
    const steep = Math.abs(dy) > Math.abs(dx);
    let x = x0 * this.density + stepX / 2 - (steep ? 0.5 : 0);
    let y = y0 * this.density + stepY / 2 - (steep ? 0 : 0.5);
    for (let step = 0; step < steps && x > -2 && y > -2 && x < this.width && y < this.height; step++) {
      const column = Math.floor(x);
      const row = Math.floor(y);
      const beyond = steep ? x - column : y - row;
      const colour = 2 * step < steps ? first : second;
      this.add(column, row, colour, each * (1 - beyond));
      this.add(steep ? column + 1 : column, steep ? row : row + 1, colour, each * beyond);
      x += stepX;
      y += stepY;
    }
  }

  /** Adds the area of a small disc to the pixels around it. */
  point(across: number, down: number, radius: number, colour: Colour, weight: number): void {
    const x = across * this.density - 0.5;
    const y = down * this.density - 0.5;
    const size = radius * this.density;
    if (size > 0.75)
      return this.cover(x, y, size, (column, row, share) => this.add(column, row, colour, weight * share));
    const column = Math.floor(x);
    const row = Math.floor(y);
    const area = weight * Math.PI * size * size;
    this.add(column, row, colour, area * (column + 1 - x) * (row + 1 - y));
    this.add(column + 1, row, colour, area * (x - column) * (row + 1 - y));
    this.add(column, row + 1, colour, area * (column + 1 - x) * (y - row));
    this.add(column + 1, row + 1, colour, area * (x - column) * (y - row));
  }

  /** Paints over the image. */
  disc(x: number, y: number, radius: number, colour: Colour, opacity: number): void {
    this.cover(x * this.density - 0.5, y * this.density - 0.5, radius * this.density, (column, row, share) =>
      this.lay(4 * (row * this.width + column), colour[0]!, colour[1]!, colour[2]!, opacity * share),
    );
  }

  /** Over the pixels that have any. */
  meanAmount(): number {
    let [sum, touched] = [0, 0];
    for (let at = 3; at < this.sums.length; at += 4) {
      sum += this.sums[at]!;
      if (this.sums[at]! > 0) touched++;
    }
    return sum / (touched || 1);
  }

  /** Lay the sums over the image, and start them afresh. */
  develop(opacityOf: (amount: number) => number): void {
    const { sums } = this;
    for (let at = 0; at < sums.length; at += 4) {
      const amount = sums[at + 3]!;
      if (amount > 0)
        this.lay(at, sums[at]! / amount, sums[at + 1]! / amount, sums[at + 2]! / amount, opacityOf(amount));
    }
    sums.fill(0);
  }

  private cover(x: number, y: number, radius: number, visit: (column: number, row: number, share: number) => void) {
    const reach = radius + 0.5;
    for (let row = Math.max(0, Math.ceil(y - reach)); row < Math.min(this.height, y + reach); row++) {
      for (let column = Math.max(0, Math.ceil(x - reach)); column < Math.min(this.width, x + reach); column++) {
        const share = reach - Math.sqrt((column - x) ** 2 + (row - y) ** 2);
        if (share > 0) visit(column, row, Math.min(share, 1));
      }
    }
  }

  private add(column: number, row: number, colour: Colour, amount: number): void {
    if (column < 0 || row < 0 || column >= this.width || row >= this.height) return;
    const at = 4 * (row * this.width + column);
    this.sums[at]! += colour[0]! * amount;
    this.sums[at + 1]! += colour[1]! * amount;
    this.sums[at + 2]! += colour[2]! * amount;
    this.sums[at + 3]! += amount;
  }

  private lay(at: number, red: number, green: number, blue: number, opacity: number): void {
    const data = this.pixels;
    data[at]! += (red - data[at]!) * opacity;
    data[at + 1]! += (green - data[at + 1]!) * opacity;
    data[at + 2]! += (blue - data[at + 2]!) * opacity;
  }
}
