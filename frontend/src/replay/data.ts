import type { MovingRanking } from "../player/movingRanking";
import { type Column, type Drawing, type Mark, type Trace, unpack } from "../player/scene";

export interface Signal {
  label: string;
  ticks: number[];
  values: (number | null)[];
}

export interface Method {
  name: string;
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

/** What sampler_core/scenes/standalone.py makes of a run. Every method here has a trace. */
export interface StandaloneRun {
  drawing: Drawing;
  caption: string;
  colour: Column | null;
  /** The column that ranks the nodes. True if that is the one that colours them. */
  rank: Column | true | null;
  ascending: boolean;
  landscape: boolean;
  marks: Mark[];
  methods: Method[];
}

/** What sampler_core/reports/content.py puts in a report. */
export interface Replay {
  /** A StandaloneRun: packed, gzipped, and in base 64. */
  run: string;
  first: string;
  /** By method. */
  rankings: Record<string, MovingRanking | null>;
  /** One for each chart of the report, in its order. */
  charts: Chart[];
}

export async function openRun({ run }: Replay): Promise<StandaloneRun> {
  const bytes = new Blob([Uint8Array.from(atob(run), (letter) => letter.charCodeAt(0))]);
  return unpack(await new Response(bytes.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
}
