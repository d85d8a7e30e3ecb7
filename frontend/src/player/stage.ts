import { AnnotationLayer, type Focus, NO_FOCUS } from "./annotations";
import { ArrowLayer } from "./arrows";
import type { Camera, Projection } from "./camera";
import type { Clock } from "./clock";
import { flatGround, type Ground, type GroundMaker } from "./ground";
import { HeatLayer } from "./heat";
import { nodeAt, project, type Screen, sizeOf } from "./layer";
import type { Look } from "./look";
import type { Picture } from "./picture";
import { Visits } from "./visits";
import { WalkerLayer } from "./walkers";

/**
 * One picture with one walk on it, filling a positioned element. From the bottom up: the backdrop, the ground (edges
 * and nodes), the arrowheads, the heat, the walkers, the annotations. Stages that share a clock and a camera play side
 * by side.
 */
export class Stage {
  private readonly backdrop = document.createElement("img");
  private readonly ground: Ground;
  private readonly arrows: ArrowLayer | null;
  private readonly heat: HeatLayer;
  private readonly annotations: AnnotationLayer;
  private readonly walkers: WalkerLayer;
  private readonly resizing = new ResizeObserver(() => this.ground.resize());
  private readonly unsubscribe: () => void;
  private look: Look | null = null;
  private focus = NO_FOCUS;
  private visits: Visits | null = null;
  private screen: Screen | null = null;
  private paintedWalking = false;

  constructor(
    private readonly element: HTMLElement,
    private readonly picture: Picture,
    private readonly clock: Clock,
    camera: Camera,
    makeGround: GroundMaker = flatGround,
  ) {
    if (picture.backdrop) {
      Object.assign(this.backdrop, { src: picture.backdrop.image, alt: "" });
      Object.assign(this.backdrop.style, { position: "absolute", maxWidth: "none" });
      element.append(this.backdrop);
    }
    const groundElement = element.appendChild(document.createElement("div"));
    Object.assign(groundElement.style, { position: "absolute", inset: "0", touchAction: "none" });
    this.ground = makeGround(groundElement, picture, camera, (projection) => this.follow(projection));
    this.arrows = picture.directed ? new ArrowLayer(element) : null;
    this.heat = new HeatLayer(element);
    this.walkers = new WalkerLayer(element);
    this.annotations = new AnnotationLayer(element);
    this.resizing.observe(element);
    this.unsubscribe = clock.subscribe(() => this.advance());
  }

  show(look: Look): void {
    if (look.trace !== this.look?.trace) this.visits = look.trace && new Visits(look.trace, this.picture.labels.length);
    this.look = look;
    this.paint(look);
  }

  setFocus(focus: Focus): void {
    this.focus = focus;
    if (this.screen && this.look) this.annotations.draw(this.screen, this.picture, this.look, focus);
  }

  /** The stage's images and canvases as they should look now, from the bottom up. */
  layers(): (HTMLImageElement | HTMLCanvasElement)[] {
    this.ground.flush();
    return [...this.element.querySelectorAll<HTMLImageElement | HTMLCanvasElement>(":is(img, canvas):not([hidden])")];
  }

  /** The drawn node at a pixel of the element. */
  nodeAt(x: number, y: number): number | null {
    return this.screen && nodeAt(this.screen, x, y);
  }

  destroy(): void {
    this.unsubscribe();
    this.resizing.disconnect();
    this.ground.destroy();
    this.element.replaceChildren();
  }

  private get walking(): boolean {
    return this.visits !== null && !this.clock.finished;
  }

  private radii(look: Look): Float32Array {
    return (this.paintedWalking ? look.sizing : look.finalSizing).radii;
  }

  /** The visits stay at the end, unless the colouring takes their place. */
  private shownVisits(look: Look): Visits | null {
    return this.paintedWalking || look.heat === "glow" || !look.colouring ? this.visits : null;
  }

  private paint(look: Look): void {
    const { palette, colouring, heat } = look;
    this.paintedWalking = this.walking;
    this.backdrop.hidden = !look.onBackdrop;
    const shown = this.walking && (heat === "fill" || heat === "reveal") ? null : colouring;
    const colours = this.picture.labels.map((_, node) => shown?.colours[node] ?? palette.node);
    this.ground.paint({ palette, colours, radii: this.radii(look) });
  }

  private follow(projection: Projection): void {
    const { look, picture } = this;
    if (!look) return;
    this.screen = project(picture, this.radii(look), projection, sizeOf(this.element));
    if (picture.backdrop) {
      const [{ left, right, bottom, top }, { scale }] = [picture.backdrop, projection];
      Object.assign(this.backdrop.style, {
        left: `${projection.left + left * scale}px`,
        top: `${projection.bottom - top * scale}px`,
        width: `${(right - left) * scale}px`,
        height: `${(top - bottom) * scale}px`,
      });
    }
    this.arrows?.draw(this.screen, picture, look.palette);
    this.visits?.seek(this.clock.time);
    this.heat.redraw(this.screen, look, this.shownVisits(look));
    this.annotations.draw(this.screen, picture, look, this.focus);
    this.drawWalkers(this.screen, look);
  }

  private advance(): void {
    const { look, screen, visits } = this;
    if (!look || !visits) return;
    if (this.walking !== this.paintedWalking) return this.paint(look);
    if (!screen || !this.walking) return;
    const visited = visits.seek(this.clock.time);
    if (visited) this.heat.add(screen, look, visits, new Set(visited));
    else this.heat.redraw(screen, look, visits);
    this.drawWalkers(screen, look);
  }

  private drawWalkers(screen: Screen, { palette, trace }: Look): void {
    const { time, ticksASecond } = this.clock;
    if (trace && this.walking) this.walkers.draw(screen, palette, trace, time, ticksASecond);
    else this.walkers.clear(screen);
  }
}
