import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { unpack } from "../player/scene";
import { api, body } from "./client";
import { BINARY, type ColumnScope, scopedTo, scopeKey } from "./maps";

export interface Selection {
  count: number;
  /** One for each node of the graph, the lowest first. */
  bits: Uint8Array;
}

/** `where` is a list of conditions, as JSON. */
export function useSelection(scope: ColumnScope, where: string | null) {
  const { data, error } = useQuery({
    queryKey: [...scopeKey(scope), "selection", where],
    queryFn: where
      ? async () =>
          unpack<Selection>(
            await body(api.GET("/api/v1/graphs/{id}/selection/", { ...scopedTo(scope, { where }), ...BINARY })),
          )
      : skipToken,
    placeholderData: keepPreviousData,
    gcTime: 10_000,
  });
  return { selection: where ? data : undefined, error };
}

export function useHistogram(scope: ColumnScope, column: string) {
  return useQuery({
    queryKey: [...scopeKey(scope), "histogram", column],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/map/histogram/", scopedTo(scope, { column }))),
  });
}

export async function selectedLabels(scope: ColumnScope, where: string) {
  return (await body(api.GET("/api/v1/graphs/{id}/selection/labels/", scopedTo(scope, { where })))).labels;
}

export function graphOfSelection(scope: ColumnScope, where: string) {
  const { path, query } = scopedTo(scope, { where }).params;
  return body(api.POST("/api/v1/graphs/{id}/selection/graph/", { params: { path }, body: query }));
}

export function selectionUrl({ graph, run, method }: ColumnScope, where: string): string {
  const query = new URLSearchParams({ where, ...(run && { run }), ...(method && { method }) });
  return `/api/v1/graphs/${graph}/selection/nodes.csv?${query}`;
}
