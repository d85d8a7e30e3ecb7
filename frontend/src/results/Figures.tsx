import { Fragment } from "react";
import { methodLabel } from "../api/methods";
import type { Figure, Result } from "../api/types";
import { methodColour } from "../charts/lines";
import { digitsBetween, formatNumber } from "../format";
import { extent } from "../numbers";
import { usePalette } from "../theme";
import { Estimate } from "../ui/Estimate";
import { Section } from "../ui/Section";

// Figures are folded away once so many rows are on show.
const MOST_ROWS = 10;

interface Comparison {
  name: string;
  rows: { method: string; figure: Figure }[];
}

/** Each figure, with the methods that have it side by side. */
export function Figures({ result }: { result: Result }) {
  const byRepeats = result.methods.toSorted((a, b) => Number(b.repeats > 0) - Number(a.repeats > 0));
  const names = new Set(byRepeats.flatMap(({ summary }) => Object.keys(summary)));
  const comparisons = [...names].map((name) => ({
    name,
    rows: result.methods.flatMap(({ name: method, summary }) =>
      summary[name] ? [{ method, figure: summary[name] }] : [],
    ),
  }));
  if (!comparisons.length) return null;
  const rowsBefore = (position: number) => comparisons.slice(0, position).flatMap(({ rows }) => rows).length;
  const open = comparisons.filter((_, position) => rowsBefore(position) < MOST_ROWS).length;
  const show = (group: Comparison[]) => group.map((each) => <Compared key={each.name} result={result} {...each} />);
  return (
    <Section title="Figures, with 95% intervals">
      <div className="stack">{show(comparisons.slice(0, open))}</div>
      {open < comparisons.length && (
        <details>
          <summary>More figures</summary>
          <div className="stack">{show(comparisons.slice(open))}</div>
        </details>
      )}
    </Section>
  );
}

function Compared({ result, name, rows }: Comparison & { result: Result }) {
  const palette = usePalette();
  const term = result.terms[name];
  const alone = rows.length === 1;
  // With no interval to measure it by, a slight difference would look large on a scale that left out zero.
  const origin = rows.some(({ figure }) => figure.low !== figure.high) ? null : 0;
  const [least, most] = extent([origin, ...rows.flatMap(({ figure }) => [figure.value, figure.low, figure.high])]) ?? [
    0, 0,
  ];
  const digits = Math.max(...rows.map(({ figure: { low, high } }) => (low === null ? 4 : digitsBetween(low, high))));
  const place = (value: number) => `${least < most ? (100 * (value - least)) / (most - least) : 50}%`;
  return (
    <div className={`figure ${alone ? "" : "compared"}`}>
      <div>
        <h3>
          {term?.label ?? name}{" "}
          {alone && result.methods.length > 1 && (
            <span className="hint method">{methodLabel(result, rows[0]!.method)}</span>
          )}
        </h3>
        <p className="hint">{term?.help}</p>
      </div>
      {rows.map(({ method, figure }) => {
        const [{ value, low, high }, colour] = [figure, methodColour(result, method, palette)];
        return (
          <Fragment key={method}>
            {!alone && (
              <>
                <span>{methodLabel(result, method)}</span>
                <svg className="error-bar" aria-hidden>
                  <line className="rail" x2="100%" y1={7} y2={7} />
                  {low !== null && high !== null && (
                    <line
                      x1={place(low)}
                      x2={place(high)}
                      y1={7}
                      y2={7}
                      stroke={colour}
                      strokeWidth={7}
                      opacity={0.35}
                    />
                  )}
                  {value !== null && <circle cx={place(value)} cy={7} r={3.5} fill={colour} />}
                </svg>
              </>
            )}
            <span className="value">
              <Estimate {...figure} digits={digits} />
            </span>
          </Fragment>
        );
      })}
      {!alone && least < most && (
        <span className="scale-ends" aria-hidden>
          <span>{formatNumber(least, digitsBetween(least, most))}</span>
          <span>{formatNumber(most, digitsBetween(least, most))}</span>
        </span>
      )}
    </div>
  );
}
