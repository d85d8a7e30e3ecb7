import { AnnotationLayer, type Focus, NO_FOCUS } from "./annotations";
import { ArrowLayer } from "./arrows";
import { type Camera, WHOLE } from "./camera";
import type { Clock } from "./clock";
import { followGestures } from "./gestures";
import { type Ground, isLarge, type Painter, RasterGround, ShapeGround } from "./ground";
import { HeatLayer } from "./heat";
import { type Size, sizeOf } from "./layer";
import { type Look, type Paint, paintOf } from "./look";
import type { Picture } from "./picture";
import { boxInView, project, Screen } from "./screen";
import { Visits } from "./visits";
import { WalkerLayer } from "./walkers";

// The view is at rest once it has not moved for so long.
const REST_MS = 120;
// With more visited nodes than this, the heat too only slides while the view moves.
const MOST_HEATED_A_FRAME = 1500;

/**
 * One picture with one walk on it, filling a positioned element. From the bottom up: the ground (edges and nodes), the
 * arrowheads, the heat, the walkers, the annotations. Stages that share a clock and a camera play side by side.
 */
export class Stage {
  private readonly ground: Ground;
  private readonly arrows: ArrowLayer | null;
  private readonly heat: HeatLayer;
  private readonly annotations: AnnotationLayer;
  private readonly walkers: WalkerLayer;
  private readonly ending = new AbortController();
  private shown: { look: Look; paint: Paint; walking: boolean } | null = null;
  private focus = NO_FOCUS;
  private visits: Visits | null = null;
  private size: Size;
  private frame = 0;
  private resting = 0;

  /** `makePainter` is called only for a picture that is too large to draw within a frame. */
  constructor(
    private readonly element: HTMLElement,
    private readonly picture: Picture,
    private readonly clock: Clock,
    private readonly camera: Camera,
    makePainter?: () => Painter,
  ) {
    this.size = sizeOf(element);
    this.ground = isLarge(picture)
      ? new RasterGround(element, picture, makePainter?.() ?? null, () => this.followGround())
      : new ShapeGround(element, picture);
    this.arrows = picture.directed ? new ArrowLayer(element) : null;
    this.heat = new HeatLayer(element);
    this.walkers = new WalkerLayer(element);
    this.annotations = new AnnotationLayer(element);
    const resizing = new ResizeObserver(() => {
      this.size = sizeOf(element);
      this.move();
    });
    resizing.observe(element);
    followGestures(element, camera, () => this.screen, this.ending.signal);
    const endings = [
      clock.subscribe(() => this.advance()),
      camera.subscribe(() => this.move()),
      picture.details.subscribe(() => this.drawSoon()),
      () => resizing.disconnect(),
    ];
    for (const end of endings) this.ending.signal.addEventListener("abort", end);
  }

  get screen(): Screen | null {
    const sizing = this.shown?.paint.sizing;
    if (!sizing || !this.size.width || !this.size.height) return null;
    return new Screen(this.picture, sizing.radii, project(this.picture, this.camera.view, this.size, sizing));
  }

  show(look: Look): void {
    if (look.trace !== this.shown?.look.trace) this.visits = look.trace && new Visits(look.trace, this.picture.count);
    this.shown = { look, paint: paintOf(look, this.walking), walking: this.walking };
    this.drawSoon();
  }

  setFocus(focus: Focus): void {
    this.focus = focus;
    this.annotate();
  }

  /** The stage's canvases as they should look now, from the bottom up. */
  layers(): HTMLCanvasElement[] {
    if (this.frame || this.resting) this.rest();
    return [...this.element.querySelectorAll<HTMLCanvasElement>("canvas:not([hidden])")];
  }

  destroy(): void {
    this.ending.abort();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.resting);
    this.shown = null;
    this.ground.close();
    this.element.replaceChildren();
  }

  private get walking(): boolean {
    return this.visits !== null && !this.clock.finished;
  }

  private move(): void {
    clearTimeout(this.resting);
    if (isLarge(this.picture)) this.resting = window.setTimeout(() => this.rest(), REST_MS);
    this.drawSoon();
  }

  private rest(): void {
    clearTimeout(this.resting);
    this.resting = 0;
    this.draw();
  }

  private drawSoon(): void {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const { screen, shown, picture, visits, heat } = this;
    if (!screen || !shown) return;
    const { look, paint, walking } = shown;
    const moving = this.resting !== 0;
    this.ground.draw(screen, paint, project(picture, WHOLE, this.size, paint.sizing), moving);
    if (moving) this.arrows?.clear(screen);
    else this.arrows?.draw(screen, picture.details.nearEdges ?? picture.edges, look.palette);
    // The visits stay at the end, unless the colouring takes their place.
    const heated = walking || look.heat === "glow" || !look.colouring ? visits : null;
    visits?.seek(this.clock.time);
    if (moving && heat.screen && heated && heated.everVisited.length > MOST_HEATED_A_FRAME) {
      heat.slide(heat.screen.projection, screen.projection);
    } else heat.redraw(screen, look, heated);
    this.followGround();
    this.drawWalkers(screen, look);
  }

  private followGround(): void {
    const { picture, camera, size, ground } = this;
    if (!this.resting && ground.current)
      picture.details.lookAt(boxInView(picture, camera.view, size), ground.survey.count);
    this.annotate();
  }

  private annotate(): void {
    const { screen, shown } = this;
    if (screen && shown) this.annotations.draw(screen, this.picture, shown.look, this.focus, this.ground.survey);
  }

  private advance(): void {
    const { shown, screen, visits } = this;
    if (!shown || !visits) return;
    if (this.walking !== shown.walking) return this.show(shown.look);
    if (!screen || !this.walking) return;
    const visited = visits.seek(this.clock.time);
    if (visited) this.heat.add(shown.look, visits, new Set(visited));
    else this.heat.redraw(screen, shown.look, visits);
    this.drawWalkers(screen, shown.look);
  }

  private drawWalkers(screen: Screen, look: Look): void {
    const { time, ticksASecond } = this.clock;
    if (look.trace && this.walking) this.walkers.draw(screen, look, look.trace, time, ticksASecond);
    else this.walkers.clear(screen);
  }
}
