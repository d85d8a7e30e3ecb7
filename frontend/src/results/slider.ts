import { clamp, extent, mix } from "../numbers";

// Below this share of the greatest value, one threshold is as good as another.
const WIDEST_RANGE = 1e5;

/** Maps a slider's position, from 0 to 1, onto a column's values: on a log scale unless some are negative. */
export function sliderScale(values: ArrayLike<number>, wholeNumbers = false) {
  const [least, most] = extent(values) ?? [0, 1];
  const log = least >= 0 && most > 0;
  const lowest = log ? Math.max(extent(Float64Array.from(values).filter(Boolean))![0], most / WIDEST_RANGE) : least;
  const [scaled, unscaled] = log ? [Math.log, Math.exp] : [Number, Number];
  const [from, to] = [scaled(log && !wholeNumbers ? Math.min(lowest, most / 10) : lowest), scaled(most)];
  return {
    valueAt: (position: number) => {
      const value = unscaled(mix(from, to, position));
      return wholeNumbers ? Math.round(value) : Number(value.toPrecision(log ? 2 : 3));
    },
    positionOf: (value: number) => clamp((scaled(value) - from) / (to - from) || 0, 0, 1),
  };
}
