/** The parts of a scene (sampler_core/scenes/types.py) that the player reads. Nodes are in drawn numbering. */

export interface Column {
  name: string;
  label: string;
  kind: "number" | "category";
  values: (number | null)[];
  categories: string[];
  low: number | null;
  high: number | null;
}

/** Track t is `nodes[offsets[t]:offsets[t + 1]]`, one entry a tick from `starts[t]` on. */
export interface Trace {
  offsets: number[];
  nodes: number[];
  moves: number[];
  starts: number[];
  groups: number[] | null;
}

export interface Mark {
  role: string;
  label: string;
  nodes: number[];
}

export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface Backdrop extends Box {
  column: string;
  image: string;
  low: number;
  high: number;
}

export interface Drawing {
  nodes: { label: string[]; x: number[]; y: number[]; degree: number[] };
  edges: { source: number[]; target: number[] };
  directed: boolean;
  backdrop: Backdrop | null;
}
