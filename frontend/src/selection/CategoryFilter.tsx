import { type CSSProperties, useState } from "react";
import type { Histogram } from "../api/types";
import { formatNumber } from "../format";

type Category = string | null;

interface Props {
  histogram: Histogram;
  chosen: Category[];
  onChange: (chosen: Category[]) => void;
}

/** A tick for each category, with a bar for its size. One that is too small to be listed can be typed. */
export function CategoryFilter({ histogram: { bars, left_out }, chosen, onChange }: Props) {
  const [typed, setTyped] = useState("");
  const counts = new Map(bars.map(({ category = null, count }) => [category, count]));
  return (
    <>
      <div className="category-bars">
        {[...chosen.filter((each) => !counts.has(each)), ...counts.keys()].map((category) => (
          <label
            key={JSON.stringify(category)}
            style={{ "--filled": `${(100 * (counts.get(category) ?? 0)) / bars[0]!.count}%` } as CSSProperties}
          >
            <input
              type="checkbox"
              checked={chosen.includes(category)}
              onChange={({ target }) =>
                onChange(target.checked ? [...chosen, category] : chosen.filter((each) => each !== category))
              }
            />
            <span className={`clipped grow ${category === null ? "muted" : ""}`}>{category ?? "no value"}</span>
            <span className="muted">{formatNumber(counts.get(category))}</span>
          </label>
        ))}
      </div>
      {left_out > 0 && (
        <input
          type="text"
          aria-label="Another category"
          placeholder={`Type one of ${formatNumber(left_out)} more, then Enter`}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          onKeyDown={({ key }) => {
            if (key !== "Enter" || !typed) return;
            onChange([...new Set([...chosen, typed])]);
            setTyped("");
          }}
        />
      )}
    </>
  );
}
