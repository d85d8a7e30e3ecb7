import { shortened } from "../player/annotations";
import { circle, Layer } from "../player/layer";
import type { Palette } from "../player/palette";
import { drawMoveSample } from "../player/walkers";
import type { Entry, Sign } from "../player/legend";

type Pen = CanvasRenderingContext2D;

export const LINE_HEIGHT = 19;
const FONT = '11px "Inter Variable", system-ui, sans-serif';
const LONGEST_TEXT = 90;
const GAP = 5;
const BETWEEN_ENTRIES = 10;
const SIGN_WIDTHS = { none: -GAP, ramp: 64, swatch: 9, sizes: 28, ring: 14, move: 34 };

/** A legend on a canvas, in as many lines as it needs. Returns where it ends below. */
export function drawLegend(
  pen: Pen,
  entries: Entry[],
  palette: Palette,
  { left, top, right }: { left: number; top: number; right: number },
): number {
  let [x, y] = [left, top + LINE_HEIGHT / 2];
  Object.assign(pen, { font: FONT, textBaseline: "middle" });
  const widthOf = (text?: string) => (text ? pen.measureText(shortened(text, LONGEST_TEXT)).width + GAP : 0);
  const write = (text: string | undefined, colour: string) => {
    pen.fillStyle = colour;
    pen.fillText(shortened(text ?? "", LONGEST_TEXT), x, y);
    x += widthOf(text);
  };
  for (const { heading, sign, text, after } of entries) {
    const width = widthOf(heading) + widthOf(text) + widthOf(after) + SIGN_WIDTHS[sign.kind];
    if (x > left && x + width > right) [x, y] = [left, y + LINE_HEIGHT];
    write(heading, palette.ink);
    if (after) write(text, palette.muted);
    drawSign(pen, sign, x, y, palette);
    x += SIGN_WIDTHS[sign.kind] + GAP;
    write(after ?? text, palette.muted);
    x += BETWEEN_ENTRIES;
  }
  return y + LINE_HEIGHT / 2;
}

function drawSign(pen: Pen, sign: Sign, x: number, y: number, palette: Palette): void {
  const width = SIGN_WIDTHS[sign.kind];
  const disc = (middle: number, radius: number, colour: string) => {
    pen.fillStyle = colour;
    circle(pen, x + middle, y, radius);
    pen.fill();
  };
  if (sign.kind === "swatch") disc(width / 2, width / 2, sign.colour);
  if (sign.kind === "sizes") for (const step of [1, 2, 3]) disc(2.4 * step ** 2, 2 * step, palette.node);
  if (sign.kind === "ring") {
    disc(width / 2, 6, sign.colour);
    disc(width / 2, 4, palette.background);
  }
  if (sign.kind === "ramp") {
    const gradient = (pen.fillStyle = pen.createLinearGradient(x, 0, x + width, 0));
    sign.colours.forEach((colour, stop) => gradient.addColorStop(stop / (sign.colours.length - 1), colour));
    pen.fillRect(x, y - 4, width, 8);
  }
  if (sign.kind === "move") {
    const holder = document.createElement("span");
    holder.dataset.density = "4";
    const sample = new Layer(holder, "sample");
    drawMoveSample(sample, sign.move, sign.palette);
    pen.drawImage(sample.canvas, x, y - 8, width, 16);
  }
}
