import palettes from "../../../sampler_core/scenes/palettes.json";
import { clamp, mix } from "../numbers";

/** The colours of everything drawn on a canvas, as `#rrggbb`. Reports are drawn from the same file. */
export interface Palette {
  theme: "light" | "dark";
  background: string;
  ink: string;
  muted: string;
  grid: string;
  edge: string;
  /** A node that has no value, or none yet. */
  node: string;
  accent: string;
  glow: string;
  /** Around a walker, to set it off from what it moves over. */
  rim: string;
  /** Runs from faint to strong by lightness alone, so it reads the same with any colour vision. */
  ramp: string[];
  /** The ramp for what walkers move over: viridis, less the end that would vanish into the background. */
  landscape: string[];
  categories: string[];
  moves: string[];
}

export const LIGHT: Palette = { theme: "light", ...palettes.light };
export const DARK: Palette = { theme: "dark", ...palettes.dark };

export function channels(colour: string): number[] {
  return [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16));
}

export function blend(from: string, to: string, share: number): string {
  const target = channels(to);
  const mixed = channels(from).map((channel, index) => Math.round(mix(channel, target[index]!, share)));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

export function rampColour(ramp: string[], share: number): string {
  const position = clamp(share, 0, 1) * (ramp.length - 1);
  const stop = Math.min(Math.floor(position), ramp.length - 2);
  return blend(ramp[stop]!, ramp[stop + 1]!, position - stop);
}

/** For the lines of a chart. The colours of nodes come with their column's legend. */
export function categoryColour({ categories }: Palette, code: number): string {
  return categories[code % categories.length]!;
}
