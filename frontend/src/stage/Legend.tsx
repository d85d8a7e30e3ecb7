import { useEffect, useMemo, useRef } from "react";
import { formatNumber } from "../format";
import type { Clock } from "../player/clock";
import type { Key } from "../player/colouring";
import { Layer } from "../player/layer";
import type { Look } from "../player/look";
import { moveStyle } from "../player/moves";
import type { Palette } from "../player/palette";
import { movesIn } from "../player/tracks";
import { drawMoveSample } from "../player/walkers";
import { useClock } from "./useClock";

const MOST_CATEGORIES = 12;

/** What the colours, rings and lines on a stage mean at this moment. */
export function Legend({ look, clock }: { look: Look; clock: Clock }) {
  const { trace, colouring, heat, palette } = look;
  const walking = useClock(clock, ({ finished }) => !finished) && trace !== null;
  const moves = useMemo(() => (trace ? movesIn(trace) : []), [trace]);
  // Where groups colour the walkers, only shapes tell the moves apart.
  const movePalette = useMemo(
    () => (trace?.groups ? { ...palette, moves: palette.moves.map(() => palette.muted) } : palette),
    [trace, palette],
  );
  const marks = look.marks.filter(({ nodes }) => nodes.length);
  if (!trace && !colouring && !marks.length) return null;
  const showsVisits = trace && heat === "fill" && (walking || !colouring);
  return (
    <section className="legend" aria-label="Legend">
      {showsVisits ? (
        <Ramp label="Visits by these walkers" ramp={palette.ramp} ends={["few", "many"]} />
      ) : (
        colouring && <ColourKey shown={colouring.key} />
      )}
      <ul>
        {trace && heat === "glow" && (
          <li>
            <span className="sample">
              <span className="ring" style={{ borderColor: palette.glow, borderWidth: 3 }} />
            </span>
            Visited
          </li>
        )}
        {marks.map(({ role, label }) => (
          <li key={label}>
            <span className="sample">
              <span className={`ring ${role === "target" ? "target" : ""}`} />
            </span>
            {label}
          </li>
        ))}
        {moves.map((move) => (
          <li key={move}>
            <MoveSample move={move} palette={movePalette} backed={look.onBackdrop} />
            {moveStyle(move).label}
          </li>
        ))}
      </ul>
    </section>
  );
}

function ColourKey({ shown }: { shown: Key }) {
  if (shown.kind === "ramp") {
    const label = shown.log ? `${shown.label} (log scale)` : shown.label;
    return <Ramp label={label} ramp={shown.ramp} ends={[shown.low, shown.high].map((end) => formatNumber(end))} />;
  }
  const hidden = shown.entries.length - MOST_CATEGORIES;
  const largest = hidden > 0 ? shown.entries.toSorted((a, b) => b.count - a.count) : shown.entries;
  return (
    <div>
      <h2 className="clipped">{shown.label}</h2>
      <ul className="categories">
        {largest.slice(0, MOST_CATEGORIES).map(({ name, colour, count }) => (
          <li key={name} title={`${name}: ${formatNumber(count)} drawn`}>
            <span className="swatch" style={{ background: colour }} />
            <span className="clipped">{name}</span>
          </li>
        ))}
        {hidden > 0 && <li>and {formatNumber(hidden)} more</li>}
      </ul>
    </div>
  );
}

function Ramp({ label, ramp, ends }: { label: string; ramp: string[]; ends: string[] }) {
  return (
    <div>
      <h2 className="clipped">{label}</h2>
      <div className="row">
        {ends[0]}
        <span className="ramp" style={{ background: `linear-gradient(to right, ${ramp.join()})` }} />
        {ends[1]}
      </div>
    </div>
  );
}

function MoveSample({ move, palette, backed }: { move: number; palette: Palette; backed: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const layer = new Layer(element.current!, "sample");
    drawMoveSample(layer, move, palette);
    return () => layer.canvas.remove();
  }, [move, palette]);
  return <span ref={element} className="sample" style={{ background: backed ? palette.rim : undefined }} />;
}
