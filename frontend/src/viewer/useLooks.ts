import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { cache } from "../api/client";
import { columnQuery, type ColumnScope, scopeKey } from "../api/maps";
import type { ColumnHeading, Display, SceneTrace } from "../api/types";
import { cutOff } from "../player/colouring";
import { makeLook } from "../player/look";
import type { Picture } from "../player/picture";
import type { Mark } from "../player/scene";
import { usePalette } from "../theme";
import { useStable } from "../ui/useStable";

/** What one pane draws from. */
export interface PaneSource {
  scope: ColumnScope;
  columns: ColumnHeading[];
  trace: SceneTrace | null;
}

interface Wishes {
  /** The run's own, or else just the graph's first colour. */
  display: Partial<Display>;
  /** What the viewer chose instead. */
  colour: string | null;
  size: string | null;
  /** The cutoff's control, once the viewer has moved it. */
  threshold: number | null;
  marks: Mark[];
  selection?: Uint8Array;
}

/** A look for each pane. The former ones stay until the columns of the next have all arrived. */
export function useLooks(picture: Picture, panes: PaneSource[], wishes: Wishes) {
  const palette = usePalette();
  const { display, threshold, marks, selection } = wishes;
  const counts = display.cutoff?.counts;
  const wanted = panes.map(({ scope, columns }) => {
    const known = (name?: string | null) => columns.find((column) => column.name === name);
    const [chosen, size] = [known(wishes.colour), known(wishes.size)];
    const cutoff = chosen || threshold === null ? null : display.cutoff;
    const names = {
      column: (chosen ?? known(display.colour))?.name,
      size: size?.kind === "number" ? size.name : undefined,
      rank: known(display.rank)?.name,
      reveals: cutoff?.reveals,
      measure: cutoff?.column,
    };
    const role = chosen || !scope.run ? "chosen" : display.landscape ? "landscape" : "found";
    return { scope, names, role, ascending: !!display.ascending } as const;
  });
  const { data: fetched, error } = useQuery({
    queryKey: [...scopeKey(panes[0]!.scope), "panes", wanted],
    queryFn: () =>
      Promise.all(
        wanted.map(async ({ scope, names, ...rest }) => {
          const [column, size, rank, reveals, measure] = await Promise.all(
            Object.values(names).map((name) =>
              name === undefined ? null : cache.fetchQuery(columnQuery(scope, name)),
            ),
          );
          return { ...rest, column, size, rank, reveals, measure };
        }),
      ),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const traces = useStable(panes.map(({ trace }) => trace));
  const looks = useMemo(
    () =>
      fetched &&
      traces.map((trace, position) => {
        const { column, size, rank, reveals, measure, role, ascending } = fetched[position] ?? fetched[0]!;
        const cut =
          reveals && measure && threshold !== null && cutOff(reveals, measure.values, threshold, marks, counts);
        return makeLook(picture, palette, {
          ...{ size, role, marks, selection },
          column: cut ? { ...cut, label: (column ?? cut).label } : column,
          ranking: rank && { column: rank, ascending },
          // The walkers' groups are categories of the result's own colour, and would be misread against another legend.
          trace: trace?.groups && role === "chosen" ? { ...trace, groups: null } : trace,
        });
      }),
    [picture, palette, fetched, traces, threshold, counts, marks, selection],
  );
  return { looks, error };
}
