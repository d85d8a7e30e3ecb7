import type { RankingPage } from "../api/types";

// About what each takes, in pixels.
const RANK_AND_NAME = 125;
const WITH_INTERVAL = 92;
const PLAIN = 62;

/**
 * The ranking's columns that fit a width, each with its position `at` among the cells. Exact values give way first. An
 * exact category gets no column beside the estimated one: it shows under it, from the position `exact`.
 */
export function fittingColumns(columns: RankingPage["columns"], width: number) {
  const placed = columns.map((column, at) => ({
    ...column,
    at,
    exact: column.kind === "category" ? columns.findIndex(({ key }) => key === `exact.${column.key}`) : -1,
  }));
  const all = placed.filter(({ at }) => !placed.some(({ exact }) => exact === at));
  const kept = new Set<string>();
  let room = width - RANK_AND_NAME;
  for (const exact of [false, true]) {
    for (const { key, interval } of all.filter(({ key }) => key.startsWith("exact.") === exact)) {
      const need = interval ? WITH_INTERVAL : PLAIN;
      if (need > room && kept.size) break;
      kept.add(key);
      room -= need;
    }
  }
  return { columns: all.filter(({ key }) => kept.has(key)), leftOut: all.filter(({ key }) => !kept.has(key)) };
}
