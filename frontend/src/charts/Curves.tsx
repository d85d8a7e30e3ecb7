import { ChevronLeft, ChevronRight } from "lucide-react";
import { useMemo, useState } from "react";
import type { Result } from "../api/types";
import type { Clock } from "../player/clock";
import { usePalette } from "../theme";
import { IconButton } from "../ui/IconButton";
import { useSize } from "../ui/useSize";
import { Chart } from "./Chart";
import { plotsOf } from "./lines";

const NARROWEST_CHART = 270;

interface Props {
  result: Result;
  clock: Clock;
  methods: string[];
  /** With no picture, all the charts fill the page. Under one, those that fit show, and the rest take turns. */
  alone: boolean;
}

/** A result's charts, with the clock's cursor on the methods being played. */
export function Curves({ result, clock, methods, alone }: Props) {
  const palette = usePalette();
  const plots = useMemo(() => plotsOf(result, palette), [result, palette]);
  const playback = useMemo(() => ({ clock, methods }), [clock, methods]);
  const [size, measure] = useSize();
  const [turned, setTurned] = useState(0);
  if (!plots.length) return null;
  const room = alone ? plots.length : Math.max(1, Math.floor((size?.width ?? 0) / NARROWEST_CHART));
  const first = Math.max(0, Math.min(turned, plots.length - room));
  const [before, after] = [plots[first - 1], plots[first + room]];
  return (
    <section ref={measure} className={`curves ${alone ? "alone" : ""}`} aria-label="Curves">
      {before && (
        <IconButton icon={ChevronLeft} label={`Chart: ${before.title}`} onClick={() => setTurned(first - 1)} />
      )}
      {size &&
        plots.slice(first, first + room).map((plot) => <Chart key={plot.name} plot={plot} playback={playback} />)}
      {after && <IconButton icon={ChevronRight} label={`Chart: ${after.title}`} onClick={() => setTurned(first + 1)} />}
    </section>
  );
}
