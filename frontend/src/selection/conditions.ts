/** A selection is a list of conditions, which the address keeps and the server applies. */

export interface ColumnCondition {
  column: string;
  /** Both ends are included. */
  low?: number;
  high?: number;
  /** Null stands for the nodes that have no value. */
  categories?: (string | null)[];
}

/** A lasso lists x and y of each corner. */
export type Condition = ColumnCondition | { lasso: number[] };

// The address must hold them.
const MOST_CORNERS = 60;

/** An address may have been typed by hand, and what is no condition is left out. */
export function readConditions(where: string | null): Condition[] {
  let listed;
  try {
    listed = JSON.parse(where ?? "[]");
  } catch {
    return [];
  }
  if (!Array.isArray(listed)) return [];
  return listed.filter(
    (each) =>
      Array.isArray(each?.lasso) ||
      (typeof each?.column === "string" &&
        Array.isArray(each.categories ?? []) &&
        [each.low ?? 0, each.high ?? 0].every(Number.isFinite)),
  );
}

export function writeConditions(conditions: Condition[]): string | null {
  return conditions.length ? JSON.stringify(conditions) : null;
}

export function lassoOf(conditions: Condition[]): number[] | null {
  return conditions.find((each) => "lasso" in each)?.lasso ?? null;
}

/** In place of any earlier lasso. It loses the corners and the digits that make the least difference to its shape. */
export function withLasso(conditions: Condition[], flat: number[]): Condition[] {
  const corners = Array.from({ length: flat.length / 2 }, (_, at) => ({ x: flat[2 * at]!, y: flat[2 * at + 1]! }));
  const side = Math.max(...corners.map(({ x, y }) => Math.hypot(x - flat[0]!, y - flat[1]!)), 1e-9);
  while (corners.length > MOST_CORNERS) {
    const areas = corners.map(({ x, y }, at) => {
      const [before, after] = [corners.at(at - 1)!, corners[(at + 1) % corners.length]!];
      return Math.abs((before.x - x) * (after.y - y) - (before.y - y) * (after.x - x));
    });
    corners.splice(areas.indexOf(Math.min(...areas)), 1);
  }
  const decimals = Math.max(0, Math.ceil(-Math.log10(side)) + 3);
  const lasso = corners.flatMap(({ x, y }) => [x, y]).map((value) => Number(value.toFixed(decimals)));
  return [...conditions.filter((each) => !("lasso" in each)), { lasso }];
}
