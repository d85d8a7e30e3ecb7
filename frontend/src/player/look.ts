import { colourBy, type Colouring } from "./colouring";
import { blend, overBackdrop, type Palette, VIRIDIS } from "./palette";
import type { Picture } from "./picture";
import type { Column, Mark, Trace } from "./scene";
import { sizeBy, type Sizing, tiled } from "./sizes";

/**
 * How visits show while the clock runs. `fill` colours nodes by their visits, and `reveal` gives visited nodes their
 * category: both give way to the colouring at the end. `glow` rings the nodes of a landscape, which shows all the
 * time. A colouring that the viewer chose is left as it is.
 */
export type HeatStyle = "fill" | "reveal" | "glow" | "none";

/** Everything that a stage shows on its picture, apart from the time and the selection. */
export interface Look {
  palette: Palette;
  /** False where another colouring has taken the place of the backdrop's. */
  onBackdrop: boolean;
  colouring: Colouring | null;
  heat: HeatStyle;
  /** While the walk is under way, and once it is over. */
  sizing: Sizing;
  finalSizing: Sizing;
  /** Who gets a label first: the greater the sooner, and never with no value. */
  prominence: (number | null)[];
  trace: Trace | null;
  marks: Mark[];
}

export interface LookOptions {
  column?: Column | null;
  /** `found` by the walkers, the `landscape` that they move over, or merely `chosen` by the viewer. */
  role?: "found" | "landscape" | "chosen";
  /** Sizes the nodes all the time, in place of their degree and of what is found. */
  size?: Column | null;
  prominence?: Look["prominence"];
  trace?: Trace | null;
  marks?: Mark[];
}

export function makeLook(picture: Picture, theme: Palette, options: LookOptions = {}): Look {
  const { column = null, role = "found", size = null, trace = null, marks = [] } = options;
  const { backdrop } = picture;
  const onBackdrop = backdrop !== null && (column === null || column.name === backdrop.column);
  const palette = onBackdrop ? overBackdrop(theme) : theme;
  const found = column?.kind === "category" ? "reveal" : "fill";
  const heat = column ? ({ found, landscape: "glow", chosen: "none" } as const)[role] : found;
  const usual = sizeBy(picture, size ?? { label: "Degree", values: picture.degrees }, size !== null);
  const sizing = !size && column && heat !== "fill" ? tiled(picture, usual) : usual;
  let colouring = null;
  if (column && onBackdrop) {
    colouring = colourBy({ ...column, low: backdrop.low, high: backdrop.high }, palette, VIRIDIS, true);
  } else if (column) {
    // A whole surface at full strength would outshine the walkers on it.
    const landscape = palette.landscape.map((colour) => blend(colour, palette.background, sizing === usual ? 0 : 0.35));
    colouring = colourBy(column, palette, role === "landscape" ? landscape : palette.ramp);
  }
  const finalSizing = !size && column && heat === "fill" ? sizeBy(picture, column) : sizing;
  const prominence = size?.values ?? options.prominence ?? picture.degrees;
  return { palette, onBackdrop, colouring, heat, sizing, finalSizing, prominence, trace, marks };
}
