import type { RankingPage } from "../api/types";

// About what each takes, in pixels.
const RANK_AND_NAME = 125;
const WITH_INTERVAL = 92;
const PLAIN = 62;

/** Whether two columns hold the same thing, as found by two methods. */
export function arePaired(columns: RankingPage["columns"], one: number, other: number): boolean {
  const [first, second] = [columns[Math.min(one, other)], columns[Math.max(one, other)]];
  return !!first && !!second?.key.endsWith(`.${first.key}`);
}

/**
 * The ranking's columns that fit a width, each with its position `at` among the cells.
 *
 * A column may be followed by another method's values of the same thing. Those give way first, except the ranking
 * column's. For a category they get no column of their own, and show `under` the first.
 */
export function fittingColumns(columns: RankingPage["columns"], width: number) {
  const pairsWithLast = (at: number) => arePaired(columns, at - 1, at);
  const all = columns
    .map((column, at) => ({
      ...column,
      at,
      under:
        column.kind === "category" && pairsWithLast(at + 1)
          ? { at: at + 1, source: columns[at + 1]!.key.startsWith("exact.") ? "exact" : "walkers" }
          : null,
    }))
    .filter(({ kind, at }) => !(kind === "category" && pairsWithLast(at)));
  const kept = new Set<string>();
  let room = width - RANK_AND_NAME;
  for (const givesWay of [false, true]) {
    for (const { key, interval } of all.filter(({ at }) => (at > 1 && pairsWithLast(at)) === givesWay)) {
      const need = interval ? WITH_INTERVAL : PLAIN;
      if (need > room && kept.size) break;
      kept.add(key);
      room -= need;
    }
  }
  return { columns: all.filter(({ key }) => kept.has(key)), leftOut: all.filter(({ key }) => !kept.has(key)) };
}
