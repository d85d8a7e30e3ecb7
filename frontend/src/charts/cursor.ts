import type uPlot from "uplot";
import type { Clock } from "../player/clock";
import { type Plot, pointAt } from "./lines";

/**
 * Put the clock's cursor on a chart: a dot on each line of the methods being played, and a veil over what is still to
 * come. Returns the function that moves them. They are elements above the canvas, so the chart is not drawn again.
 */
export function addCursor(chart: uPlot, plot: Plot, clock: Clock, methods: string[]): () => void {
  const add = (className: string) =>
    chart.over.appendChild(Object.assign(document.createElement("div"), { className }));
  const lines = plot.lines.filter(({ ticks, method }) => ticks && (!method || methods.includes(method)));
  if (!lines.length) return () => undefined;
  const veil = add("chart-veil");
  const dots = lines.map(({ colour }) => {
    const dot = add("chart-dot");
    dot.style.background = colour;
    return dot;
  });
  return () => {
    let reached = 0;
    lines.forEach((line, position) => {
      const [dot, point] = [dots[position]!, clock.finished ? null : pointAt(plot, line, clock.time)];
      dot.hidden = !point;
      if (!point) return;
      const x = chart.valToPos(point.x, "x");
      dot.style.transform = `translate(${x}px, ${chart.valToPos(point.y, "y")}px)`;
      reached = Math.max(reached, x);
    });
    veil.hidden = clock.finished;
    veil.style.transform = `translateX(${reached}px)`;
  };
}
