/** One neighbourhood: its centre, and the nodes that were expanded in it, in turn. */
export interface Stop {
  centre: number;
  hops: number;
  expanded: number[];
}

/** The neighbourhoods that were opened one from another. An address holds them as `5.1.17_9.2`. */
export function readTrail(text: string | null): Stop[] {
  return (text ?? "")
    .split("_")
    .filter((stop) => /^\d+\.[12](\.\d+)*$/.test(stop))
    .map((stop) => {
      const [centre, hops, ...expanded] = stop.split(".").map(Number);
      return { centre: centre!, hops: hops!, expanded };
    });
}

export function writeTrail(trail: Stop[]): string | null {
  return trail.map(({ centre, hops, expanded }) => [centre, hops, ...expanded].join(".")).join("_") || null;
}

export function goneTo(trail: Stop[], centre: number): Stop[] {
  return trail.at(-1)?.centre === centre ? trail : [...trail, { centre, hops: 1, expanded: [] }];
}

export function changedLast(trail: Stop[], change: Partial<Stop>): Stop[] {
  return trail.with(-1, { ...trail.at(-1)!, ...change });
}

/** Undoes the last expansion, or else leaves the last neighbourhood. */
export function goneBack(trail: Stop[]): Stop[] {
  const expanded = trail.at(-1)?.expanded ?? [];
  return expanded.length ? changedLast(trail, { expanded: expanded.slice(0, -1) }) : trail.slice(0, -1);
}
