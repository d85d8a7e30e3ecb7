import { clamp } from "../numbers";
import { Shade } from "./colouring";
import { circle, Layer } from "./layer";
import type { Paint } from "./look";
import type { Picture } from "./picture";
import { type Raster, type RasterJob, rasterise } from "./raster";
import { type Projection, type Screen, type Survey, survey } from "./screen";

// Up to here, a canvas draws every node and edge anew within a frame.
const MOST_SHAPES = 3500;

/** Paints somewhere other than on the page's own thread. */
export interface Painter {
  paint(job: RasterJob): Promise<Raster>;
  close(): void;
}

/** The edges and nodes. */
export interface Ground {
  /** Of what it last drew. */
  survey: Survey;
  /** Whether what it last drew is what it should show. */
  current: boolean;
  /** `whole` is the projection that shows all of the picture. While the view is `moving`, it may do with less. */
  draw(screen: Screen, paint: Paint, whole: Projection, moving: boolean): void;
  close(): void;
}

export function isLarge({ count, edges }: Picture): boolean {
  return count + edges.source.length > MOST_SHAPES;
}

export class ShapeGround extends Layer implements Ground {
  survey: Survey = { count: 0, notable: [] };
  readonly current = true;

  constructor(
    parent: HTMLElement,
    private readonly picture: Picture,
  ) {
    super(parent, "ground");
  }

  draw(screen: Screen, { palette, shades, colours, prominence }: Paint): void {
    const { source, target } = this.picture.edges;
    const pen = this.clear(screen);
    const faded = (node: number) => shades[node] === Shade.unselected;
    const opacity = clamp(1.6 / source.length ** 0.3, 0.05, 0.4);
    Object.assign(pen, { strokeStyle: palette.edge, lineWidth: Math.min(1, screen.projection.growth) });
    for (let edge = 0; edge < source.length; edge++) {
      const [from, to] = [source[edge]!, target[edge]!];
      pen.globalAlpha = faded(from) || faded(to) ? opacity / 3 : opacity;
      pen.beginPath();
      pen.moveTo(screen.x(from), screen.y(from));
      pen.lineTo(screen.x(to), screen.y(to));
      pen.stroke();
    }
    pen.globalAlpha = 1;
    const order = (a: number, b: number) => Number(faded(b)) - Number(faded(a)) || screen.radius(a) - screen.radius(b);
    for (const node of [...shades.keys()].sort(order)) {
      pen.fillStyle = colours[shades[node]!]!;
      circle(pen, screen.x(node), screen.y(node), screen.radius(node));
      pen.fill();
    }
    this.survey = survey(screen, prominence);
    this.canvas.dataset.nodes = String(this.survey.count);
  }

  close(): void {}
}

/**
 * Painting takes longer than a frame, so the last image slides and stretches with the view until the next is ready.
 * An image of the whole picture lies under it, and shows where the view has moved past its border.
 */
export class RasterGround implements Ground {
  survey: Survey = { count: 0, notable: [] };
  current = false;
  private readonly whole: Painted;
  private readonly near: Painted;
  private wanted: { near: RasterJob; whole: RasterJob } | null = null;
  private busy = false;

  /** Without a `painter` it paints on the spot, and so only once the view has come to rest. */
  constructor(
    parent: HTMLElement,
    private readonly picture: Picture,
    private readonly painter: Painter | null,
    private readonly onPainted: () => void,
  ) {
    this.whole = { layer: new Layer(parent, "overview"), job: null };
    this.near = { layer: new Layer(parent, "ground"), job: null };
  }

  draw({ projection }: Screen, paint: Paint, whole: Projection, moving: boolean): void {
    const { count, x, y, crowds, edges, details } = this.picture;
    const nodes = this.wanted?.near.nodes ?? { count, x, y, crowds };
    const job = { nodes, paint, density: this.near.layer.density };
    this.wanted = {
      near: { ...job, edges: details.nearEdges ?? edges, projection },
      whole: { ...job, edges, projection: whole },
    };
    if (this.painter) void this.catchUp(this.painter);
    else if (!moving && !isSame(this.near.job, this.wanted.near))
      this.put(this.wanted.near, rasterise(this.wanted.near));
    this.slide();
  }

  close(): void {
    this.wanted = null;
    this.painter?.close();
  }

  private async catchUp(painter: Painter): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    for (let job = this.nextJob(); job; job = this.nextJob()) {
      this.put(job, await painter.paint(job));
      this.slide();
      this.onPainted();
    }
    this.busy = false;
  }

  private nextJob(): RasterJob | undefined {
    if (!this.wanted) return;
    if (!isSame(this.near.job, this.wanted.near)) return this.wanted.near;
    if (!isSame(this.whole.job, this.wanted.whole)) return this.wanted.whole;
  }

  private put(job: RasterJob, { image, survey }: Raster): void {
    const isWhole = !!this.wanted && isSame(job, this.wanted.whole);
    const isNear = !isWhole || isSame(job, this.wanted!.near);
    for (const painted of [...(isWhole ? [this.whole] : []), ...(isNear ? [this.near] : [])]) {
      painted.layer.clear(job.projection).putImageData(image, 0, 0);
      painted.job = job;
    }
    if (isNear) this.survey = survey;
  }

  private slide(): void {
    if (!this.wanted) return;
    const { projection, paint } = this.wanted.near;
    for (const { layer, job } of [this.whole, this.near]) if (job) layer.slide(job.projection, projection);
    const current = (this.current = isSame(this.near.job, this.wanted.near));
    this.whole.layer.canvas.hidden = current || this.whole.job?.paint !== paint;
    if (current) this.near.layer.canvas.dataset.nodes = String(this.survey.count);
    else delete this.near.layer.canvas.dataset.nodes;
  }
}

interface Painted {
  layer: Layer;
  job: RasterJob | null;
}

function isSame(one: RasterJob | null, other: RasterJob): boolean {
  const samePlace = JSON.stringify(one?.projection) === JSON.stringify(other.projection);
  return samePlace && one?.paint === other.paint && one.edges === other.edges;
}
