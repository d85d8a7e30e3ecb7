import { formatNumber } from "../format";
import type { Key } from "../player/colouring";
import type { Look } from "../player/look";
import { moveStyle } from "../player/moves";
import type { Palette } from "../player/palette";
import { movesIn } from "../player/tracks";

const MOST_CATEGORIES = 12;

export type Sign =
  | { kind: "ramp"; colours: string[] }
  | { kind: "swatch"; colour: string }
  | { kind: "sizes" }
  | { kind: "none" }
  | { kind: "ring"; colour: string; crosshair: boolean }
  | { kind: "move"; move: number; palette: Palette; backed: boolean };

/** Reads: heading, sign, text. With `after` it is a scale, and reads: heading, text, sign, after. */
export interface Entry {
  heading?: string;
  sign: Sign;
  text: string;
  after?: string;
  title?: string;
}

/** What the colours, sizes, rings and lines mean. A scale on which the looks differ is each one's `own`. */
export function legendsOf(looks: Look[], clockRuns: boolean): { shared: Entry[]; own: Entry[][] } {
  const walking = (look: Look) => clockRuns && look.trace !== null;
  const scales = [colourEntries, sizeEntries].map((entries) => looks.map((look) => entries(look, walking(look))));
  const wording = (entries: Entry[]) => JSON.stringify(entries.map((entry) => ({ ...entry, title: null })));
  const alike = scales.filter((scale) => new Set(scale.map(wording)).size === 1);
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
  return colouring ? keyEntries(colouring.key) : [];
}

function keyEntries(key: Key): Entry[] {
  if (key.kind === "ramp") {
    return [scale(key.log ? `${key.label} (log scale)` : key.label, { kind: "ramp", colours: key.ramp }, key)];
  }
  const hidden = key.entries.length - MOST_CATEGORIES;
  const largest = hidden > 0 ? key.entries.toSorted((a, b) => b.count - a.count) : key.entries;
  const entries = largest.slice(0, MOST_CATEGORIES).map(({ name, colour, count }, position): Entry => ({
    heading: position ? undefined : key.label,
    sign: { kind: "swatch", colour },
    text: name,
    title: `${name}: ${formatNumber(count)} drawn`,
  }));
  if (hidden > 0) entries.push({ sign: { kind: "none" }, text: `and ${formatNumber(hidden)} more` });
  return entries;
}

function sizeEntries({ sizing, finalSizing, colouring }: Look, walking: boolean): Entry[] {
  const { key } = walking ? sizing : finalSizing;
  // What is found is both colour and size, and one key does for both.
  const asColour = !walking && finalSizing !== sizing && key?.label === colouring?.key.label;
  return key && !asColour ? [scale(`Size: ${key.label}`, { kind: "sizes" }, key)] : [];
}

function scale(heading: string, sign: Sign, { low, high }: { low: number; high: number }): Entry {
  return { heading, sign, text: formatNumber(low), after: formatNumber(high) };
}

function signEntries({ trace, heat, marks, palette, onBackdrop }: Look): Entry[] {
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
      sign: { kind: "move", move, palette: moves, backed: onBackdrop },
      text: moveStyle(move).label,
    })),
  ];
}
