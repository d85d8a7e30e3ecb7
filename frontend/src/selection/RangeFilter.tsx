import { type PointerEvent, useState } from "react";
import type { Histogram } from "../api/types";
import { counted, digitsAmong, formatNumber } from "../format";
import { clamp } from "../numbers";
import type { ColumnCondition } from "./conditions";

type Range = Pick<ColumnCondition, "low" | "high">;

interface Props {
  label: string;
  histogram: Histogram;
  range: Range;
  onChange: (range: Range) => void;
}

/** A histogram to drag across, and the two ends to type. */
export function RangeFilter({ label, histogram: { bars, log }, range, onChange }: Props) {
  const [dragged, setDragged] = useState<[number, number] | null>(null);
  if (!bars.length) return <p className="hint">No node has a value here.</p>;
  const [least, most] = [bars[0]!.low!, bars.at(-1)!.high!];
  const written = (value: number) => formatNumber(value, digitsAmong([least, most]));
  const tallest = Math.max(...bars.map(({ count }) => count));
  const between = (ends: [number, number]) => ({
    low: bars[Math.min(...ends)]!.low,
    high: bars[Math.max(...ends)]!.high,
  });
  const { low = -Infinity, high = Infinity } = dragged ? between(dragged) : range;

  function barUnder({ clientX, currentTarget }: PointerEvent): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    const step = clamp(((clientX - left) / width) * steps, 0, steps - 1e-9);
    const distances = bars.map((bar) => Math.abs(bar.step! + 0.5 - step));
    return distances.indexOf(Math.min(...distances));
  }
  const steps = bars.at(-1)!.step! + 1;

  return (
    <>
      <div
        className="histogram"
        role="img"
        aria-label={`Histogram of ${label}, from ${written(least)} to ${written(most)}`}
        style={{ gridTemplateColumns: `repeat(${steps}, 1fr)` }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setDragged([barUnder(event), barUnder(event)]);
        }}
        onPointerMove={(event) => dragged && setDragged([dragged[0], barUnder(event)])}
        onPointerUp={() => dragged && onChange(between(dragged))}
        onLostPointerCapture={() => setDragged(null)}
      >
        {bars.map((bar) => (
          <span
            key={bar.step}
            className={bar.high! >= low && bar.low! <= high ? "chosen" : ""}
            title={`${[...new Set([bar.low!, bar.high!].map(written))].join(" to ")}: ${counted(bar.count, "node")}`}
            // By the root, or the few nodes of a long tail would not show.
            style={{ gridColumn: bar.step! + 1, height: `${100 * Math.sqrt(bar.count / tallest)}%` }}
          />
        ))}
      </div>
      <div className="row hint histogram-ends">
        <span>{written(least)}</span>
        {log && <span>log scale</span>}
        <span>{written(most)}</span>
      </div>
      <div className="row">
        <End
          name={`${label}, from`}
          placeholder="from"
          value={range.low}
          onChange={(low) => onChange({ ...range, low })}
        />
        <End
          name={`${label}, to`}
          placeholder="to"
          value={range.high}
          onChange={(high) => onChange({ ...range, high })}
        />
      </div>
    </>
  );
}

interface EndProps {
  name: string;
  placeholder: string;
  value?: number;
  onChange: (value?: number) => void;
}

function End({ name, placeholder, value, onChange }: EndProps) {
  const [typed, setTyped] = useState<string | null>(null);
  const read = (text: string) => (text.trim() ? Number(text.replace("−", "-")) : undefined);
  const isSound = (text: string) => Number.isFinite(read(text) ?? 0);
  return (
    <input
      type="text"
      inputMode="decimal"
      aria-label={name}
      aria-invalid={typed !== null && !isSound(typed)}
      placeholder={placeholder}
      value={typed ?? value ?? ""}
      onChange={({ target }) => {
        setTyped(target.value);
        if (isSound(target.value)) onChange(read(target.value));
      }}
      onBlur={() => setTyped(null)}
    />
  );
}
