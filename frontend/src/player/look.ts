import { colourBy, type Colouring } from "./colouring";
import { overBackdrop, type Palette, VIRIDIS } from "./palette";
import { nodeRadii, type Picture } from "./picture";
import type { Column, Mark, Trace } from "./scene";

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
  radii: Float32Array;
  finalRadii: Float32Array;
  trace: Trace | null;
  marks: Mark[];
}

export interface Showing {
  column?: Column | null;
  /** `found` by the walkers, the `landscape` that they move over, or merely `chosen` by the viewer. */
  role?: "found" | "landscape" | "chosen";
  trace?: Trace | null;
  marks?: Mark[];
}

export function makeLook(picture: Picture, theme: Palette, showing: Showing = {}): Look {
  const { column = null, role = "found", trace = null, marks = [] } = showing;
  const { backdrop } = picture;
  const onBackdrop = backdrop !== null && (column === null || column.name === backdrop.column);
  const palette = onBackdrop ? overBackdrop(theme) : theme;
  let colouring = null;
  if (column && onBackdrop) {
    colouring = colourBy({ ...column, low: backdrop.low, high: backdrop.high }, palette, VIRIDIS, true);
  } else if (column) {
    colouring = colourBy(column, palette, role === "landscape" ? palette.landscape : palette.ramp);
  }
  const found = column?.kind === "category" ? "reveal" : "fill";
  const heat = column ? ({ found, landscape: "glow", chosen: "none" } as const)[role] : found;
  const radii = nodeRadii(picture);
  const finalRadii = column && heat === "fill" ? nodeRadii(picture, column.values) : radii;
  return { palette, onBackdrop, colouring, heat, radii, finalRadii, trace, marks };
}
