import { formatNumber } from "../format";
import { Camera } from "../player/camera";
import { Clock } from "../player/clock";
import { drawRanking, RANKING_HEIGHT, RANKING_WIDTH } from "../player/drawRanking";
import { Stage } from "../player/stage";
import { legendsOf } from "../player/legend";
import { captionsOf, type StageState, standing } from "../stage/stageState";
import { drawLegend, LINE_HEIGHT } from "./drawLegend";

const MARGIN = 12;

/**
 * A copy of the panes, out of sight and on a clock of its own, that draws any moment of the show on one canvas with
 * its captions, legend and ranking. `panes` is the element on the page, whose layout it takes over.
 */
export class OffscreenStage {
  readonly canvas = document.createElement("canvas");
  private readonly pen = this.canvas.getContext("2d")!;
  private readonly clock = new Clock();
  private readonly room = document.body.appendChild(document.createElement("div"));
  private readonly sets: { stage: Stage; box: DOMRect }[];
  private readonly width: number;
  private readonly bottom: number;
  private readonly density: number;

  constructor(
    private readonly show: StageState,
    panes: HTMLElement,
    longestSide: number,
  ) {
    this.clock.setDuration(show.clock.duration);
    this.clock.setSpeed(show.clock.speed);
    // The foot is at its longest with the clock at its end.
    this.clock.seek(Infinity);
    const frame = panes.querySelector(".panes")!.getBoundingClientRect();
    [this.width, this.bottom] = [frame.width, frame.height];
    if (show.ranking)
      [this.width, this.bottom] = [
        frame.width + RANKING_WIDTH + 2 * MARGIN,
        Math.max(frame.height, RANKING_HEIGHT + MARGIN),
      ];
    const height = this.bottom + Math.max(this.drawFoot(true), this.drawFoot(false)) + MARGIN;
    this.density = longestSide / Math.max(this.width, height);
    // Video codecs want even sides.
    const even = (side: number) => 2 * Math.round((side * this.density) / 2);
    Object.assign(this.canvas, { width: even(this.width), height: even(height) });
    Object.assign(this.room, { className: "offscreen", inert: true });
    this.room.dataset.density = String(this.density);

    const camera = new Camera();
    camera.move(show.camera.view);
    this.sets = [...panes.querySelectorAll(".stage")].map((shown, position) => {
      const { x, y, width, height } = shown.getBoundingClientRect();
      const element = this.room.appendChild(document.createElement("div"));
      Object.assign(element.style, { position: "absolute", inset: "0", width: `${width}px`, height: `${height}px` });
      const stage = new Stage(element, show.picture, this.clock, camera);
      stage.setFocus(show.focus);
      stage.show(show.views[position]!.look);
      return { stage, box: new DOMRect(x - frame.x, y - frame.y, width, height) };
    });
  }

  draw(time: number): void {
    const { pen, clock, show } = this;
    const { palette } = show.views[0]!.look;
    clock.seek(time);
    pen.resetTransform();
    pen.fillStyle = palette.background;
    pen.fillRect(0, 0, this.canvas.width, this.canvas.height);
    pen.scale(this.density, this.density);
    const { own } = this.legends(!clock.finished);
    this.sets.forEach(({ stage, box }, position) => {
      pen.save();
      pen.translate(box.x, box.y);
      const { method, colour, trace } = show.views[position]!;
      const text = standing(trace, clock.time);
      const title = colour ? [{ heading: method!, sign: { kind: "swatch", colour } as const, text }] : [];
      pen.beginPath();
      pen.rect(0, -LINE_HEIGHT, box.width, LINE_HEIGHT + this.bottom);
      pen.clip();
      drawLegend(pen, title, palette, { left: MARGIN, top: -LINE_HEIGHT, right: box.width });
      drawLegend(pen, own[position]!, palette, { left: MARGIN, top: box.height + 2, right: box.width });
      pen.beginPath();
      pen.rect(0, 0, box.width, box.height);
      pen.clip();
      for (const layer of stage.layers()) {
        const { x, y, width, height } = layer.getBoundingClientRect();
        pen.globalAlpha = Number(layer.style.opacity || 1);
        pen.drawImage(layer, x, y, width, height);
      }
      pen.restore();
    });
    this.drawFoot(!clock.finished);
    if (!show.ranking) return;
    pen.translate(this.width - RANKING_WIDTH - MARGIN, MARGIN);
    drawRanking(pen, show.ranking, clock.time, palette);
  }

  close(): void {
    for (const { stage } of this.sets) stage.destroy();
    this.room.remove();
  }

  private legends(walking: boolean) {
    const looks = this.show.views.map(({ look }) => look);
    return legendsOf(looks, walking);
  }

  /** The legend, and below it the time and the captions. Returns their height. */
  private drawFoot(walking: boolean): number {
    const { pen, show, width, bottom } = this;
    const { palette } = show.views[0]!.look;
    const area = { left: MARGIN, top: bottom + 4, right: width - MARGIN };
    const top = drawLegend(pen, this.legends(walking).shared, palette, area);
    const { time, duration } = walking ? this.clock : { time: 0, duration: 0 };
    const moment = duration ? [`Move ${formatNumber(Math.floor(time))} of ${formatNumber(duration)}`] : [];
    const captions = [...captionsOf(show), ...moment].map((text) => ({ sign: { kind: "none" } as const, text }));
    return drawLegend(pen, captions, palette, { ...area, top }) - bottom;
  }
}
