import { useMemo } from "react";
import type { Result } from "../api/types";
import type { Clock } from "../player/clock";
import { usePalette } from "../theme";
import { Chart } from "./Chart";
import { plotsOf } from "./lines";

/** A result's charts, with the clock's cursor on the methods being played. */
export function Curves({ result, clock, methods }: { result: Result; clock: Clock; methods: string[] }) {
  const palette = usePalette();
  const plots = useMemo(() => plotsOf(result, palette), [result, palette]);
  const playback = useMemo(() => ({ clock, methods }), [clock, methods]);
  if (!plots.length) return null;
  return (
    <section className="curves" aria-label="Curves">
      {plots.map((plot) => (
        <Chart key={plot.name} plot={plot} playback={playback} />
      ))}
    </section>
  );
}
