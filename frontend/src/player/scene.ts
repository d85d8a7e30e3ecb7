/** What the player reads of the documents that sampler_core/scenes makes. */

import type { components } from "../api/schema";

export type Numbers = ArrayLike<number> & Iterable<number>;

export interface Edges {
  source: Numbers;
  target: Numbers;
  /** False if these are only a sample. */
  complete?: boolean;
}

/** Nodes in their places, at any scale, with y upwards. */
export interface Drawing {
  x: Numbers;
  y: Numbers;
  degrees: Numbers;
  /** Null if they are too many to send at once. */
  names: string[] | null;
  edges: Edges;
  directed: boolean;
  /** Where a point stands for all the nodes on its spot, how many those are. */
  crowds?: Numbers | null;
}

type Colours = Record<"light" | "dark", string[]>;

export type Legend =
  | { kind: "ramp"; colours: Colours; low: number; high: number; log: boolean; gaps: boolean }
  | { kind: "swatches"; colours: Colours; named: { code: number; name: string }[]; unnamed: number; gaps: boolean };

export interface Column {
  name: string;
  label: string;
  /** A number or NaN. Under a legend of swatches it is the code of a category, or -1. */
  values: Numbers;
  /** Where the categories are numbered groups, the number that each code stands for. */
  numbers: number[] | null;
  legend: Legend;
}

/** Track t is `nodes[offsets[t]:offsets[t + 1]]`, one entry a tick from `starts[t]` on. */
export type Trace = Pick<components["schemas"]["SceneTrace"], "offsets" | "nodes" | "moves" | "starts" | "groups">;

export type Mark = components["schemas"]["SceneMark"];

export interface Box {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

const ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** Reads the format of sampler_core/scenes/binary.py. The arrays are views of the bytes, not copies. */
export function unpack<Document>(bytes: ArrayBuffer): Document {
  const start = 4 + new DataView(bytes).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.slice(4, start)), (_, part) =>
    part?.array ? new ARRAYS[part.array as keyof typeof ARRAYS](bytes, start + part.offset, part.length) : part,
  );
}
