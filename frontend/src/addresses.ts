import type { Run } from "./api/types";

export function graphAddress(id: string): string {
  return `/graphs/${id}`;
}

export function readingAddress(id: string): string {
  return `${graphAddress(id)}/reading`;
}

export function runAddress({ graph, id }: Run): string {
  return `${graphAddress(graph)}/runs/${id}`;
}
