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

/** What webapp/reports/content.py puts in a report. Every method here has a trace. */
export interface Replay {
  scene: Drawing & { caption: string; columns: Column[]; methods: Method[]; marks: Mark[] };
  first: string;
  landscape: boolean;
}
