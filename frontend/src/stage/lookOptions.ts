import type { Display, Result, Scene, SceneColumn } from "../api/types";
import { cutOff } from "../player/colouring";
import type { LookOptions } from "../player/look";

const MOST_NUMBERED_GROUPS = 12;

/** A column is looked for in the method, and then among those that belong to no one method. */
export function findColumn(scene: Scene, method: string | null, name: string | null): SceneColumn | null {
  const own = scene.methods.find((each) => each.name === method)?.columns ?? [];
  return [...own, ...scene.columns].find((column) => column.name === name) ?? null;
}

/** The columns that the picture can be coloured by. The ends of intervals are left out. */
export function colourChoices(scene: Scene, method: string | null): SceneColumn[] {
  const own = scene.methods.find((each) => each.name === method)?.columns ?? [];
  const isEnd = (name: string) => own.some((column) => [`${column.name}_low`, `${column.name}_high`].includes(name));
  const all = [...own.filter(({ name }) => !isEnd(name)), ...scene.columns, degreeColumn(scene)];
  return all.filter((column) => all.find(({ name }) => name === column.name) === column);
}

export function sizeChoices(scene: Scene, method: string | null): SceneColumn[] {
  return colourChoices(scene, method).filter(({ kind }) => kind === "number");
}

/** What one pane shows of a method. `chosen` overrides the result's own colour and size, and `threshold` its cutoff. */
export function lookOptionsOf(
  scene: Scene,
  display: Display | null,
  method: string | null,
  chosen: { colour?: string | null; size?: string | null },
  threshold: number | null,
): LookOptions {
  const trace = scene.methods.find(({ name }) => name === method)?.trace ?? null;
  const size = sizeChoices(scene, method).find(({ name }) => name === chosen.size);
  const ranked = display && findColumn(scene, method, display.rank);
  const prominence = ranked?.values.map((value) => (value !== null && display?.ascending ? -value : value));
  const base = { trace, size, prominence, marks: scene.marks };
  const picked = colourChoices(scene, method).find(({ name }) => name === chosen.colour);
  if (picked) {
    const column = scene.columns.includes(picked) ? asGroups(picked) : picked;
    // The walkers' groups are categories of the result's own colour, and would be misread against another legend.
    return { ...base, trace: trace && { ...trace, groups: null }, column, role: "chosen" };
  }
  if (!display)
    return {
      ...base,
      column: findColumn(scene, null, scene.backdrop?.column ?? null) ?? degreeColumn(scene),
      role: "chosen",
    };
  let column = findColumn(scene, method, display.colour);
  if (display.cutoff && threshold !== null) {
    const reveals = findColumn(scene, method, display.cutoff.reveals);
    const measure = findColumn(scene, method, display.cutoff.column);
    if (reveals && measure)
      column = { ...cutOff(reveals, measure, threshold, scene.marks), label: (column ?? reveals).label };
  }
  return { ...base, column, role: display.landscape ? "landscape" : "found" };
}

/** The drawn number of a node of the graph, if it is drawn. */
export function drawnNode(scene: Scene, index: number | null): number | null {
  const drawn = index === null ? -1 : scene.nodes.index.indexOf(index);
  return drawn < 0 ? null : drawn;
}

/** Files often number their groups. A few whole numbers, each shared by several nodes, read best as categories. */
function asGroups(column: SceneColumn): SceneColumn {
  const present = column.values.filter((value) => value !== null);
  const distinct = [...new Set(present)].sort((a, b) => a - b);
  const few = distinct.length <= Math.min(MOST_NUMBERED_GROUPS, present.length / 3);
  if (column.kind === "category" || !few || !distinct.every(Number.isInteger)) return column;
  const values = column.values.map((value) => (value === null ? null : distinct.indexOf(value)));
  return { ...column, kind: "category", categories: distinct.map(String), values };
}

function degreeColumn({ nodes }: Scene): SceneColumn {
  return {
    name: "degree",
    label: "Degree",
    kind: "number",
    values: nodes.degree,
    categories: [],
    low: null,
    high: null,
  };
}

/** Whether a result, such as a sweep's, has charts but nothing to show on the graph. */
export function hasOnlyCurves(result: Result, scene: Scene): boolean {
  const parts = [result, ...result.methods];
  const onGraph = parts.some(({ columns }) => columns.length) || scene.methods.some(({ trace }) => trace);
  return !onGraph && parts.some(({ curves }) => curves.length);
}
