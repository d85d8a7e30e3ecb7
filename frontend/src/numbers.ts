export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

// A loop that has met many kinds of array is ten times slower, so values pass through this one, a block at a time.
const block = new Float64Array(4096);

/** The least and the greatest of the finite values, or null if there are none. */
export function extent(values: ArrayLike<number | null | undefined>): [number, number] | null {
  let [least, most] = [Infinity, -Infinity];
  const typed = ArrayBuffer.isView(values)
    ? (values as Float64Array)
    : Float64Array.from(values, (each) => each ?? NaN);
  for (let start = 0; start < typed.length; start += block.length) {
    const count = Math.min(block.length, typed.length - start);
    block.set(typed.subarray(start, start + count));
    for (let at = 0; at < count; at++) {
      const value = block[at]!;
      if (value < least && value > -Infinity) least = value;
      if (value > most && value < Infinity) most = value;
    }
  }
  return least <= most ? [least, most] : null;
}

/** The last position in ascending `values` that holds at most `value`, or -1. */
export function lastAtMost(values: ArrayLike<number>, value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle]! <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
