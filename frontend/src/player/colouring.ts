import { type Palette, rampColour } from "./palette";
import type { Column, Legend, Mark, Numbers } from "./scene";

/** Node i has the colour `colours[shades[i]]`. The first two are for these kinds of node, and the rest for values. */
export const Shade = { noValue: 0, unselected: 1, firstValue: 2 } as const;

export interface Colouring {
  shades: Uint8Array;
  /** Those of the values. */
  colours: string[];
  /** The legend's colours in this theme. */
  key: string[];
  label: string;
  legend: Legend;
}

const RAMP_STEPS = 129;

export function colourBy({ label, values, legend }: Column, key: string[]): Colouring {
  const shades = new Uint8Array(values.length);
  if (legend.kind === "swatches") {
    for (let node = 0; node < shades.length; node++) {
      if (values[node]! >= 0) shades[node] = Shade.firstValue + (values[node]! % key.length);
    }
    return { shades, colours: key, key, label, legend };
  }
  // Halved, so that no difference overflows.
  const scaled = legend.log ? Math.log : (value: number) => value / 2;
  const [foot, span] = [scaled(legend.low), scaled(legend.high) - scaled(legend.low)];
  for (let node = 0; node < shades.length; node++) {
    if (!Number.isFinite(values[node])) continue;
    const share = span ? Math.min(1, (scaled(Math.max(values[node]!, legend.low)) - foot) / span) : 0.5;
    shades[node] = Shade.firstValue + Math.round(share * (RAMP_STEPS - 1));
  }
  return { shades, colours: rampSteps(key), key, label, legend };
}

export function rampSteps(ramp: Palette["ramp"]): string[] {
  return Array.from({ length: RAMP_STEPS }, (_, step) => rampColour(ramp, step / (RAMP_STEPS - 1)));
}

export function colourOf({ shades, colours }: Colouring, node: number): string | undefined {
  return colours[shades[node]! - Shade.firstValue];
}

/**
 * `reveals` where `measure` reaches the threshold or the node is marked, and no value elsewhere. Where the threshold
 * `counts` nodes, it is instead the first category, for the nodes whose `measure` is at most that.
 */
export function cutOff(reveals: Column, measure: Numbers, threshold: number, marks: Mark[], counts = false): Column {
  const gap = reveals.legend.kind === "swatches" ? -1 : NaN;
  const limit = measure instanceof Float32Array ? Math.fround(threshold) : threshold;
  const shown = (node: number) => (counts ? 0 : reveals.values[node]!);
  const passes = (node: number) => (counts ? measure[node]! <= limit : measure[node]! >= limit);
  const values = new Float64Array(measure.length).map((_, node) => (passes(node) ? shown(node) : gap));
  for (const node of marks.flatMap((mark) => mark.nodes)) values[node] = shown(node);
  return { ...reveals, values, legend: { ...reveals.legend, gaps: true } };
}

/** A column's numbers, also where they are shown as numbered groups. */
export function numbersOf({ values, numbers }: Column): Numbers {
  return numbers ? Float64Array.from(values, (code) => numbers[code] ?? NaN) : values;
}
