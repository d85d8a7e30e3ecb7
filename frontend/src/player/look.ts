import { colourBy, type Colouring, numbersOf, Shade } from "./colouring";
import { blend, type Palette } from "./palette";
import type { Picture } from "./picture";
import type { Column, Mark, Trace } from "./scene";
import { sizeBy, type Sizing, tiled } from "./sizes";

/**
 * How visits show while the clock runs. `fill` colours nodes by their visits, and `reveal` gives visited nodes their
 * category: both give way to the colouring at the end. `glow` rings the nodes of a landscape, which shows all the
 * time. A colouring that the viewer chose is left as it is.
 */
export type HeatStyle = "fill" | "reveal" | "glow" | "none";

/** Everything that a stage shows on its picture, apart from the time and what the viewer points at. */
export interface Look {
  palette: Palette;
  colouring: Colouring | null;
  heat: HeatStyle;
  /** While the walk is under way, or once it is over. Each is worked out when it is first needed. */
  sizing(walking: boolean): Sizing;
  /** Who gets a label first: the greater the sooner, and never at -Infinity. */
  prominence: Float32Array;
  trace: Trace | null;
  marks: Mark[];
  selection: Uint8Array | null;
}

export interface LookOptions {
  column?: Column | null;
  /** `found` by the walkers, the `landscape` that they move over, or merely `chosen` by the viewer. */
  role?: "found" | "landscape" | "chosen";
  /** Sizes the nodes all the time, in place of their degree and of what is found. */
  size?: Column | null;
  /** Decides the labels, unless there is a `size`. */
  ranking?: { column: Column; ascending: boolean } | null;
  trace?: Trace | null;
  marks?: Mark[];
  /** A bit for each node, the lowest first. The nodes without theirs fade. */
  selection?: Uint8Array | null;
}

export function makeLook(picture: Picture, palette: Palette, options: LookOptions = {}): Look {
  const { column = null, role = "found", size, ranking, trace = null, marks = [], selection = null } = options;
  const found = column?.legend.kind === "swatches" ? "reveal" : "fill";
  const heat = column ? ({ found, landscape: "glow", chosen: "none" } as const)[role] : found;
  const sizes = size ? numbersOf(size) : picture.degrees;
  const sizedByColumn = !size && column && heat === "fill";
  let usual: Sizing | undefined, final: Sizing | undefined;
  function sizing(walking: boolean): Sizing {
    if (sizedByColumn && !walking) return (final ??= sizeBy(picture, column.label, column.values));
    if (usual) return usual;
    const plain = sizeBy(picture, size?.label ?? "Degree", sizes, !!size);
    return (usual = !size && column && !sizedByColumn ? tiled(picture, plain) : plain);
  }
  // A whole surface at full strength would outshine the walkers on it.
  const veil = role === "landscape" && sizing(true).spacing ? 0.35 : 0;
  const key = column?.legend.colours[palette.theme].map((colour) => blend(colour, palette.background, veil));
  const colouring = column && colourBy(column, key!);

  const [merits, sign] = ranking && !size ? [ranking.column.values, ranking.ascending ? -1 : 1] : [sizes, 1];
  const prominence = new Float32Array(picture.count);
  for (let node = 0; node < picture.count; node++) {
    const merit = Number.isNaN(merits[node]) ? -3e38 : sign * merits[node]!;
    prominence[node] = selection && !isSelected(selection, node) ? -Infinity : merit;
  }
  return { palette, colouring, heat, sizing, prominence, trace, marks, selection };
}

export function isSelected(bits: Uint8Array, node: number): boolean {
  return ((bits[node >> 3]! >> (node & 7)) & 1) === 1;
}

/** What the ground needs of a look, at one end of the clock. Node i has the colour `colours[shades[i]]`. */
export interface Paint {
  palette: Palette;
  shades: Uint8Array;
  colours: string[];
  sizing: Sizing;
  prominence: Float32Array;
}

export function paintOf(look: Look, walking: boolean): Paint {
  const { palette, heat, selection, prominence } = look;
  const shown = walking && (heat === "fill" || heat === "reveal") ? null : look.colouring;
  const all = shown?.shades ?? new Uint8Array(prominence.length);
  const shades = selection ? all.map((shade, node) => (isSelected(selection, node) ? shade : Shade.unselected)) : all;
  const colours = [palette.node, blend(palette.node, palette.background, 0.4), ...(shown?.colours ?? [])];
  return { palette, shades, colours, sizing: look.sizing(walking), prominence };
}
