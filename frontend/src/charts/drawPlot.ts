import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { formatTick } from "../format";
import { sizeOf } from "../player/layer";
import type { Palette } from "../player/palette";
import { type Axis, axisRange, drawable, type Line, logTicks, type Plot } from "./lines";

const FONT = '11px "Inter Variable", system-ui, sans-serif';
const DASHES = { solid: [], dashed: [6, 4], dotted: [1.5, 3], points: [] };
const LOG_SCALE = 3;
// In this mode each line has its own x values.
const FACETED = 2;
// A line through no more points than this shows where they are.
const MOST_MARKED_POINTS = 12;

/** Draw a plot that fills `element`. `onDraw` follows every drawing, the first and those after a resize. */
export function drawPlot(element: HTMLElement, plot: Plot, palette: Palette, onDraw: () => void): uPlot {
  const shown = (line: Line, values?: Line["x"] | null) => drawable(plot, line).map((point) => values?.[point] ?? null);
  const xs = plot.lines.flatMap((line) => shown(line, line.x));
  // On a log axis a band may reach down without end, so it is cut off instead.
  const ys = plot.lines.flatMap((line) =>
    [line.y, line.high, plot.y.log ? null : line.low].flatMap((y) => shown(line, y)),
  );
  const scale = (axis: Axis, range: [number, number]): uPlot.Scale => ({
    time: false,
    distr: axis.log ? LOG_SCALE : 1,
    range: () => range,
  });
  const options: uPlot.Options = {
    ...sizeOf(element),
    mode: FACETED,
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: scale(plot.x, axisRange(xs, plot.x, 0.02)), y: scale(plot.y, axisRange(ys, plot.y, 0.06)) },
    axes: [
      { ...axisOptions(plot.x, palette, 52), size: 20 },
      {
        ...axisOptions(plot.y, palette, 22),
        size: (_, ticks) => 12 + 6.2 * Math.max(2, ...(ticks ?? []).map((tick) => tick.length)),
      },
    ],
    series: [{}, ...plot.lines.map(seriesOptions)],
    hooks: {
      drawAxes: [(chart) => plot.lines.forEach((line) => drawBand(chart, plot, line))],
      draw: [(chart) => plot.lines.forEach((line) => drawDots(chart, plot, line)), onDraw],
    },
  };
  const data = [null, ...plot.lines.map((line) => [shown(line, line.x), shown(line, line.y)])];
  return new uPlot(options, data as unknown as uPlot.AlignedData, element);
}

function axisOptions({ log }: Axis, palette: Palette, space: number): uPlot.Axis {
  return {
    space,
    font: FONT,
    gap: 4,
    stroke: palette.muted,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
    filter: (_, ticks) => ticks,
    values: (_, ticks) => ticks.map(formatTick),
    ...(log && {
      splits: (chart, side, least, greatest) => {
        const pixels = side === 0 ? chart.width - 50 : chart.height - 30;
        return logTicks(least, greatest, Math.max(2, Math.floor(pixels / (space * 0.8))));
      },
    }),
  };
}

function seriesOptions({ colour, style }: Line): uPlot.Series {
  return {
    facets: [{ scale: "x" }, { scale: "y" }],
    stroke: colour,
    width: style === "solid" ? 2 : 1.4,
    dash: DASHES[style].map((length) => length * devicePixelRatio),
    paths: style === "points" ? () => null : uPlot.paths.linear!(),
  };
}

function drawDots(chart: uPlot, plot: Plot, line: Line): void {
  const points = drawable(plot, line);
  if (line.style !== "points" && points.length > (line.style === "solid" && !line.ticks ? MOST_MARKED_POINTS : 1))
    return;
  const pen = chart.ctx;
  pen.save();
  pen.fillStyle = line.colour;
  for (const point of points) {
    const [x, y] = [chart.valToPos(line.x[point]!, "x", true), chart.valToPos(line.y[point]!, "y", true)];
    pen.beginPath();
    pen.arc(x, y, 2.4 * devicePixelRatio, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.restore();
}

function drawBand(chart: uPlot, plot: Plot, line: Line): void {
  const { x, low, high } = line;
  if (!low || !high) return;
  const points = drawable(plot, line).filter((point) => low[point] != null && high[point] != null);
  const [pen, floor] = [chart.ctx, chart.scales.y!.min!];
  const lineTo = (point: number, y: number) =>
    pen.lineTo(chart.valToPos(x[point]!, "x", true), chart.valToPos(Math.max(y, floor), "y", true));
  pen.save();
  Object.assign(pen, { fillStyle: line.colour, globalAlpha: 0.18 });
  pen.beginPath();
  for (const point of points) lineTo(point, high[point]!);
  for (const point of points.toReversed()) lineTo(point, low[point]!);
  pen.fill();
  pen.restore();
}
