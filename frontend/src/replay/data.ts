import type { Column, Drawing, Mark, Trace } from "../player/scene";

export interface Signal {
  label: string;
  ticks: number[];
  values: (number | null)[];
}

export interface Method {
  name: string;
  /** Only the column that colours the graph, if it is the method's own. */
  columns: Column[];
  trace: Trace & { duration: number; caption: string; signal: Signal | null };
}

/** A chart's plot area and the lines that follow the clock. Places are shares of the image, from its top left. */
export interface Chart {
  left: number;
  right: number;
  top: number;
  bottom: number;
  lines: { method: string | null; colour: string; ticks: number[]; x: number[]; y: number[] }[];
}

/** What sampler_core/reports/content.py puts in a report. Every method here has a trace. */
export interface Replay {
  scene: Drawing & { caption: string; columns: Column[]; methods: Method[]; marks: Mark[] };
  first: string;
  landscape: boolean;
  /** One for each chart of the report, in its order. */
  charts: Chart[];
}
