import type { Summary } from "../api/types";
import type { Line, Plot } from "../charts/lines";
import { categoryColour, type Palette } from "../player/palette";

// Degrees that reach this far are spread widely enough for log axes, though these have no place for degree 0.
const DEGREE_FOR_LOG = 30;

export function degreePlot(summary: Summary, palette: Palette): Plot {
  const { in_degree_distribution: incoming, out_degree_distribution: outgoing } = summary;
  const distributions =
    incoming && outgoing ? { in: incoming, out: outgoing } : { degree: summary.degree_distribution };
  const lines = Object.entries(distributions).map(([label, { degrees, nodes }], position): Line => ({
    label,
    colour: categoryColour(palette, position),
    style: "points",
    x: degrees,
    y: nodes,
  }));
  const log = summary.max_degree >= DEGREE_FOR_LOG;
  return {
    name: "degrees",
    title: "Degree distribution",
    x: { label: "Degree", log },
    y: { label: "Nodes", log },
    lines,
  };
}
