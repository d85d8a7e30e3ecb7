import type { SceneSignal } from "../api/types";
import { extent, lastAtMost } from "../numbers";

export function signalAt({ ticks, values }: SceneSignal, time: number): number | null {
  return values[lastAtMost(ticks, time)] ?? null;
}

/** An SVG path for the area under a signal, in a box that is `duration` wide and 1 high. */
export function signalArea({ ticks, values, log }: SceneSignal, duration: number): string {
  const scaled = values.map((value) => (log && value !== null ? Math.log(value) : value));
  const [least, most] = extent(scaled) ?? [0, 0];
  const depth = (value: number | null) => {
    if (value === null || !Number.isFinite(value)) return 1;
    return most === least ? 0.5 : 0.9 - (0.85 * (value - least)) / (most - least);
  };
  const steps = ticks.map((tick, position) => `H${tick}V${+depth(scaled[position]!).toFixed(3)}`);
  return `M0 1${steps.join("")}H${duration}V1Z`;
}
