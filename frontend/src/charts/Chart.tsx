import { Maximize2 } from "lucide-react";
import { type PointerEvent, useEffect, useRef, useState } from "react";
import type uPlot from "uplot";
import { formatNumber } from "../format";
import type { Clock } from "../player/clock";
import { sizeOf } from "../player/layer";
import { usePalette } from "../theme";
import { Dialog } from "../ui/Dialog";
import { IconButton } from "../ui/IconButton";
import { addCursor } from "./cursor";
import { drawPlot } from "./drawPlot";
import { drawable, type Line, type Plot } from "./lines";

interface Props {
  plot: Plot;
  /** The clock that moves a cursor, and the methods that it is playing. */
  playback?: { clock: Clock; methods: string[] };
}

export function Chart(props: Props) {
  const { title } = props.plot;
  const [enlarged, setEnlarged] = useState(false);
  return (
    <figure className="chart">
      <figcaption className="row">
        <span className="grow">{title}</span>
        <IconButton icon={Maximize2} label={`Enlarge: ${title}`} onClick={() => setEnlarged(true)} />
      </figcaption>
      <ChartBody {...props} />
      {enlarged && (
        <Dialog title={title} wide onClose={() => setEnlarged(false)}>
          <div className="chart enlarged">
            <ChartBody {...props} />
          </div>
        </Dialog>
      )}
    </figure>
  );
}

function ChartBody({ plot, playback }: Props) {
  const palette = usePalette();
  const element = useRef<HTMLDivElement>(null);
  const drawn = useRef<uPlot>(null);
  const [pointed, setPointed] = useState<{ left: boolean; points: (number | undefined)[] } | null>(null);

  useEffect(() => {
    const host = element.current!;
    const chart = (drawn.current = drawPlot(host, plot, palette, () => moveCursor?.()));
    const moveCursor = playback && addCursor(chart, plot, playback.clock, playback.methods);
    const unsubscribe = moveCursor && playback.clock.subscribe(moveCursor);
    const resizing = new ResizeObserver(() => chart.setSize(sizeOf(host)));
    resizing.observe(host);
    return () => {
      unsubscribe?.();
      resizing.disconnect();
      chart.destroy();
    };
  }, [plot, palette, playback]);

  function point({ clientX }: PointerEvent) {
    const chart = drawn.current!;
    const { left, width } = chart.over.getBoundingClientRect();
    const gap = (line: Line, at: number) => Math.abs(chart.valToPos(line.x[at]!, "x") - (clientX - left));
    const points = plot.lines.map((line) => drawable(plot, line).sort((a, b) => gap(line, a) - gap(line, b))[0]);
    setPointed({ left: clientX - left > width / 2, points });
  }

  return (
    <>
      <ul className="chart-key" hidden={plot.lines.length === 1 && !plot.lines[0]!.method}>
        {plot.lines.map((line, position) => (
          <li key={position}>
            <Stroke line={line} />
            {line.label}
          </li>
        ))}
      </ul>
      <div className="chart-area" onPointerMove={point} onPointerLeave={() => setPointed(null)}>
        <span className="axis y">{plot.y.label}</span>
        <span className="axis x clipped">{plot.x.label}</span>
        <div ref={element} role="img" aria-label={`${plot.title}: ${plot.y.label} against ${plot.x.label}`} />
        {pointed && (
          <ul className={`chart-reading ${pointed.left ? "left" : ""}`}>
            {plot.lines.map((line, position) => {
              const at = pointed.points[position] ?? -1;
              return (
                <li key={position}>
                  <Stroke line={line} />
                  <b>{formatNumber(line.y[at])}</b> at {formatNumber(line.x[at])}
                </li>
              );
            })}
          </ul>
        )}
      </div>
    </>
  );
}

function Stroke({ line }: { line: Line }) {
  return <span className={`stroke ${line.style}`} style={{ borderColor: line.colour }} />;
}
