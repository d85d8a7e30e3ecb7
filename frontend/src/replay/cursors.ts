import { lastAtMost, mix } from "../numbers";
import type { Chart } from "./data";
import { make } from "../player/elements";

const percent = (share: number) => `${100 * share}%`;

/**
 * Copies of the charts that this method's walk draws, with a dot on its line and a veil over what is still to come.
 * `follow` moves both to a time, or hides them for null.
 */
export function chartsWithCursors(charts: Chart[], method: string) {
  const originals = document.querySelectorAll("section .charts figure");
  const copies = charts.flatMap((chart, position) => {
    const line = chart.lines.find((each) => each.method === method);
    if (!line) return [];
    const figure = originals[position]!.cloneNode(true) as HTMLElement;
    const [veil, dot] = [make("div", { className: "veil" }), make("div", { className: "cursor" })];
    const plot = make("div", { className: "plot" });
    plot.append(figure.querySelector("img")!, veil, dot);
    figure.append(plot);
    Object.assign(veil.style, { top: percent(chart.top), bottom: percent(1 - chart.bottom) });
    veil.style.right = percent(1 - chart.right);
    dot.style.background = line.colour;

    function follow(time: number | null): void {
      const { ticks, x, y } = line!;
      const before = time === null ? -1 : lastAtMost(ticks, time);
      veil.hidden = time === null;
      dot.hidden = before < 0;
      veil.style.left = percent(chart.left);
      if (time === null || before < 0) return;
      const after = Math.min(before + 1, ticks.length - 1);
      const share = after === before ? 0 : (time - ticks[before]!) / (ticks[after]! - ticks[before]!);
      veil.style.left = dot.style.left = percent(mix(x[before]!, x[after]!, share));
      dot.style.top = percent(mix(y[before]!, y[after]!, share));
    }
    return [{ figure, follow }];
  });
  return {
    figures: copies.map(({ figure }) => figure),
    follow: (time: number | null) => copies.forEach(({ follow }) => follow(time)),
  };
}
