import { digitsAmong, formatNumber } from "../format";
import type { Colouring } from "./colouring";
import type { Look } from "./look";
import { moveStyle } from "./moves";
import type { Palette } from "./palette";
import { movesIn } from "./tracks";

export type Sign =
  | { kind: "ramp"; colours: string[] }
  | { kind: "swatch"; colour: string }
  | { kind: "sizes" }
  | { kind: "none" }
  | { kind: "ring"; colour: string; crosshair: boolean }
  | { kind: "move"; move: number; palette: Palette };

/** Reads: heading, sign, text. With `after` it is a scale, and reads: heading, text, sign, after. */
export interface Entry {
  heading?: string;
  sign: Sign;
  text: string;
  after?: string;
}

/** What the colours, sizes, rings and lines mean. A scale on which the looks differ is each one's `own`. */
export function legendsOf(looks: Look[], clockRuns: boolean): { shared: Entry[]; own: Entry[][] } {
  const walking = (look: Look) => clockRuns && look.trace !== null;
  const scales = [colourEntries, sizeEntries].map((entries) => looks.map((look) => entries(look, walking(look))));
  const alike = scales.filter((scale) => new Set(scale.map((entries) => JSON.stringify(entries))).size === 1);
  const signs = new Map(looks.flatMap(signEntries).map((entry) => [entry.text, entry]));
  return {
    shared: [...alike.flatMap((scale) => scale[0]!), ...signs.values()],
    own: looks.map((_, pane) => scales.flatMap((scale) => (alike.includes(scale) ? [] : scale[pane]!))),
  };
}

function colourEntries({ trace, colouring, heat, palette }: Look, walking: boolean): Entry[] {
  if (trace && heat === "fill" && (walking || !colouring)) {
    const sign = { kind: "ramp", colours: palette.ramp } as const;
    return [{ heading: "Visits by these walkers", sign, text: "few", after: "many" }];
  }
  return colouring ? keyEntries(colouring, palette) : [];
}

function keyEntries({ label, legend, key }: Colouring, palette: Palette): Entry[] {
  const swatch = (text: string, colour: string): Entry => ({ sign: { kind: "swatch", colour }, text });
  const gaps = legend.gaps ? [swatch(legend.kind === "ramp" ? "no value" : "none", palette.node)] : [];
  if (legend.kind === "ramp") {
    return [scale(legend.log ? `${label} (log scale)` : label, { kind: "ramp", colours: key }, legend), ...gaps];
  }
  const named = legend.named.map(({ code, name }) => swatch(name, key[code % key.length]!));
  const more: Entry[] = legend.unnamed
    ? [{ sign: { kind: "none" }, text: `and ${formatNumber(legend.unnamed)} more` }]
    : [];
  return [...named, ...more, ...gaps].map((entry, position) => (position ? entry : { ...entry, heading: label }));
}

function sizeEntries({ sizing, colouring }: Look, walking: boolean): Entry[] {
  const { key } = sizing(walking);
  // Where one column is both colour and size, one key does for both.
  const asColour = colouring?.legend.kind === "ramp" && key?.label === colouring.label;
  return key && !asColour ? [scale(`Size: ${key.label}`, { kind: "sizes" }, key)] : [];
}

function scale(heading: string, sign: Sign, { low, high }: { low: number; high: number }): Entry {
  const digits = digitsAmong([low, high]);
  return { heading, sign, text: formatNumber(low, digits), after: formatNumber(high, digits) };
}

function signEntries({ trace, heat, marks, palette }: Look): Entry[] {
  const ring = (text: string, colour: string, crosshair = false): Entry => ({
    sign: { kind: "ring", colour, crosshair },
    text,
  });
  // Where groups colour the walkers, only shapes tell the moves apart.
  const moves = trace?.groups ? { ...palette, moves: palette.moves.map(() => palette.muted) } : palette;
  return [
    ...(trace && heat === "glow" ? [ring("Visited", palette.glow)] : []),
    ...marks.filter(({ nodes }) => nodes.length).map(({ role, label }) => ring(label, palette.ink, role === "target")),
    ...(trace ? movesIn(trace) : []).map((move): Entry => ({
      sign: { kind: "move", move, palette: moves },
      text: moveStyle(move).label,
    })),
  ];
}
