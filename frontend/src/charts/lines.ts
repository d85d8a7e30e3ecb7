import type { Curve, Result } from "../api/types";
import { extent, lastAtMost, mix } from "../numbers";
import { categoryColour, type Palette } from "../player/palette";
import { methodLabel, racers } from "../api/methods";

type Numbers = (number | null)[];

export interface Axis {
  label: string;
  log: boolean;
}

export interface Line {
  label: string;
  colour: string;
  style: "solid" | "dashed" | "dotted" | "points";
  x: Numbers;
  y: Numbers;
  low?: Numbers | null;
  high?: Numbers | null;
  /** The method whose trace `ticks` refers to. */
  method?: string;
  ticks?: Numbers | null;
}

export interface Plot {
  name: string;
  title: string;
  x: Axis;
  y: Axis;
  lines: Line[];
}

/** A method keeps its colour on every chart and label. Those with walkers get the first, most distinct ones. */
export function methodColour(result: Result, method: string, palette: Palette): string {
  const sampled = racers(result);
  return sampled.includes(method) ? categoryColour(palette, sampled.indexOf(method)) : palette.ink;
}

/** Curves of one name share a plot. The plots of the method that the answer speaks of come first. */
export function plotsOf(result: Result, palette: Palette): Plot[] {
  const plots = new Map<string, Plot>();

  function add(curve: Curve, method?: string): void {
    const { name, title, x, y, low, high, ticks } = curve;
    const plot = plots.get(name) ?? { name, title, x: curve.x_axis, y: curve.y_axis, lines: [] };
    plots.set(name, plot);
    const unowned = plot.lines.filter((line) => !line.method).length;
    // Lines of no method are grey, and differ in their dashes and then their shade.
    const neutral = unowned < 2 ? palette.muted : palette.ink;
    const own = curve.style === "solid" ? categoryColour(palette, plot.lines.length) : neutral;
    const broken = !method && unowned % 2 ? "dotted" : "dashed";
    const owner = method && methodLabel(result, method);
    const named = curve.label && owner && !curve.label.includes(owner) ? `${owner}: ${curve.label}` : curve.label;
    plot.lines.push({
      label: named ?? owner ?? title,
      colour: method ? methodColour(result, method, palette) : own,
      style: curve.style ?? (curve.label ? broken : "solid"),
      ...{ x, y, low, high, method, ticks },
    });
  }

  for (const { name, curves } of result.methods) for (const curve of curves) add(curve, name);
  for (const curve of result.curves) add(curve);
  const leads = ({ lines }: Plot) => Number(lines.some(({ method }) => method === result.display.method));
  return [...plots.values()].sort((a, b) => leads(b) - leads(a));
}

/** The positions of the points that the plot's axes can show: a log axis has no place for zero. */
export function drawable(plot: Plot, line: Line): number[] {
  const fits = (value: number | null | undefined, axis: Axis) => value != null && (!axis.log || value > 0);
  return [...line.x.keys()].filter((point) => fits(line.x[point], plot.x) && fits(line.y[point], plot.y));
}

/** The ends of an axis that holds these values, with a margin of the given share. */
export function axisRange(values: Numbers, { log }: Axis, margin: number): [number, number] {
  const scaled = values.map((value) => (log && value !== null ? Math.log10(value) : value));
  const [least, most] = extent(scaled) ?? [0, 1];
  const room = (most - least) * margin || (log ? 0.5 : Math.abs(most) * 0.1 || 1);
  if (log) return [10 ** (least - room), 10 ** (most + room)];
  return [least >= 0 ? Math.max(0, least - room) : least - room, most + room];
}

/** At most `most` round values between the ends of a log axis. */
export function logTicks(least: number, greatest: number, most: number): number[] {
  const first = Math.floor(Math.log10(least));
  const powers = Array.from({ length: Math.ceil(Math.log10(greatest)) - first + 1 }, (_, step) => first + step);
  const within = (multiples: number[]) =>
    powers
      .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
      .filter((tick) => least <= tick && tick <= greatest);
  for (const multiples of [
    [1, 1.5, 2, 3, 4, 5, 6, 8],
    [1, 2, 5],
    [1, 3],
  ]) {
    const ticks = within(multiples);
    if (ticks.length <= most) return ticks.length > 1 ? ticks : [least, greatest].map((end) => +end.toPrecision(3));
  }
  const decades = within([1]);
  return decades.filter((_, position) => position % Math.ceil(decades.length / most) === 0);
}

/** The point on a drawn line that is reached at this time. Null before the line begins. */
export function pointAt(plot: Plot, line: Line, time: number): { x: number; y: number } | null {
  const points = drawable(plot, line).filter((point) => line.ticks?.[point] != null);
  const stops = points.map((point) => line.ticks![point]!);
  const before = lastAtMost(stops, time);
  if (before < 0) return null;
  const after = Math.min(before + 1, points.length - 1);
  const share = after === before ? 0 : (time - stops[before]!) / (stops[after]! - stops[before]!);
  const between = (values: Numbers, { log }: Axis) => {
    const [from, to] = [values[points[before]!]!, values[points[after]!]!];
    return log ? from * (to / from) ** share : mix(from, to, share);
  };
  return { x: between(line.x, plot.x), y: between(line.y, plot.y) };
}
