import { clamp, mix } from "../numbers";

/** The colours of everything drawn on a canvas, as `#rrggbb`. */
export interface Palette {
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

/** The ramp of a scene's backdrop image. */
// prettier-ignore
export const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];

// Categories begin with Okabe and Ito's colour-blind-safe set and go on with Paul Tol's.
export const LIGHT: Palette = {
  background: "#fbfbfd",
  ink: "#171b26",
  muted: "#5b6477",
  grid: "#e9ebf1",
  edge: "#56627d",
  node: "#b4bccc",
  accent: "#2455d6",
  glow: "#f08c00",
  rim: "#ffffff",
  ramp: ["#f7d58b", "#f5a04a", "#e5603f", "#b22d5e", "#5c1670"],
  landscape: VIRIDIS.slice(0, -1),
  // prettier-ignore
  categories: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00",
               "#332288", "#999933", "#882255", "#44aa99", "#7a4b1e", "#aa4499"],
  moves: ["#1560e8", "#171b26", "#008a63", "#8f3fd1"],
};

export const DARK: Palette = {
  background: "#0c0f17",
  ink: "#e9ecf4",
  muted: "#98a2b8",
  grid: "#232939",
  edge: "#8494bd",
  node: "#465069",
  accent: "#7fa8ff",
  glow: "#ffb84d",
  rim: "#0c0f17",
  ramp: ["#55348c", "#a23a86", "#e65764", "#fb9e54", "#fdf0a8"],
  landscape: VIRIDIS.slice(2),
  // prettier-ignore
  categories: ["#3d9be0", "#f0ab1a", "#17bd8f", "#e08fbd", "#a5dcff", "#f0742a",
               "#9588f0", "#f0e442", "#d1527f", "#8fe0cf", "#c29a6b", "#cf6fd6"],
  moves: ["#5fd7ff", "#ffffff", "#5df0b0", "#d3a6ff"],
};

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

/** Past the palette's own colours come their tints, shades and mixtures. */
export function categoryColour({ categories, ink, background }: Palette, code: number): string {
  const [base, round] = [categories[code % categories.length]!, Math.floor(code / categories.length)];
  if (round === 0) return base;
  return blend(base, [ink, background][round - 1] ?? categories[(code + round) % categories.length]!, 0.4);
}

/** For drawing on a backdrop, which has the same colours in either theme. */
export function overBackdrop(palette: Palette): Palette {
  return { ...palette, glow: "#ff7a59", moves: ["#ffffff", "#ffb02e", "#ff4f8b", "#ffd0f4"], rim: DARK.background };
}
