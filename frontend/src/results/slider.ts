import { clamp, extent, mix } from "../numbers";

// Below this share of the greatest value, one threshold is as good as another.
const WIDEST_RANGE = 1e5;

/** Maps a slider's position, from 0 to 1, onto a column's values: on a log scale unless some are negative. */
export function sliderScale(values: (number | null)[]) {
  const [least, most] = extent(values) ?? [0, 1];
  const log = least >= 0 && most > 0;
  const lowest = log ? Math.max(extent(values.filter(Boolean))![0], most / WIDEST_RANGE) : least;
  const [scaled, unscaled] = log ? [Math.log, Math.exp] : [Number, Number];
  const [from, to] = [scaled(log ? Math.min(lowest, most / 10) : lowest), scaled(most)];
  return {
    valueAt: (position: number) => Number(unscaled(mix(from, to, position)).toPrecision(log ? 2 : 3)),
    positionOf: (value: number) => clamp((scaled(value) - from) / (to - from) || 0, 0, 1),
  };
}
