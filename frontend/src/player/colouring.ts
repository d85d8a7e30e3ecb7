import { extent } from "../numbers";
import { categoryColour, type Palette, rampColour } from "./palette";
import type { Column, Mark } from "./scene";

export type Key =
  | { kind: "ramp"; label: string; ramp: string[]; low: number; high: number; log: boolean }
  | { kind: "categories"; label: string; entries: { name: string; colour: string; count: number }[] };

/** A colour for each node that has a value, and the key to them. */
export interface Colouring {
  colours: (string | null)[];
  key: Key;
}

// Values whose top is this far above their middle would nearly all share one colour on a linear scale.
const SKEW_FOR_LOG = 6;
const WIDEST_LOG_RANGE = 1e5;

export function colourBy(column: Column, palette: Palette, ramp = palette.ramp, linear = false): Colouring {
  return column.kind === "category" ? byCategory(column, palette) : byNumber(column, ramp, linear);
}

/** `reveals` where `column` reaches the threshold or the node is marked, and no value elsewhere. */
export function cutOff(reveals: Column, column: Column, threshold: number, marks: Mark[]): Column {
  const marked = new Set(marks.flatMap((mark) => mark.nodes));
  const reaches = (node: number) => marked.has(node) || (column.values[node] ?? -Infinity) >= threshold;
  return { ...reveals, values: reveals.values.map((value, node) => (reaches(node) ? value : null)) };
}

function byCategory({ label, values, categories }: Column, palette: Palette): Colouring {
  const entries = categories.map((name, code) => ({ name, colour: categoryColour(palette, code), count: 0 }));
  for (const code of values) if (code !== null) entries[code]!.count++;
  return {
    colours: values.map((code) => (code === null ? null : entries[code]!.colour)),
    key: { kind: "categories", label, entries: entries.filter((entry) => entry.count > 0) },
  };
}

function byNumber(column: Column, ramp: string[], linear: boolean): Colouring {
  const { label, values } = column;
  const [least, high] = extent([column.low, column.high]) ?? extent(values) ?? [0, 0];
  const positive = Float64Array.from(values.filter((value) => value !== null && value > 0) as number[]).sort();
  const log = !linear && least >= 0 && high > SKEW_FOR_LOG * (positive[positive.length >> 1] ?? Infinity);
  const low = log ? Math.max(least, positive[0]!, high / WIDEST_LOG_RANGE) : least;
  const scaled = log ? Math.log : (value: number) => value;
  const span = scaled(high) - scaled(low);
  const share = (value: number) => (span ? (scaled(Math.max(value, low)) - scaled(low)) / span : 0.5);
  return {
    colours: values.map((value) => (value === null ? null : rampColour(ramp, share(value)))),
    key: { kind: "ramp", label, ramp, low, high, log },
  };
}
