import { keepPreviousData, queryOptions, skipToken, useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import type { DetailSource } from "../player/details";
import { makePicture } from "../player/picture";
import { type Column, type Drawing, type Edges, unpack } from "../player/scene";
import { about, api, body } from "./client";
import type { ColumnHeading } from "./types";

export const BINARY = { parseAs: "arrayBuffer" } as const;

export interface GraphMap extends Drawing {
  /** False for a first picture, whose places are still to be refined. */
  finished: boolean;
  columns: ColumnHeading[];
  /** The column that colours it until the viewer or a run chooses another. */
  colour: string;
}

/** Whose columns are meant: a graph's, and with them a run's. Without a method they are the leading one's. */
export interface ColumnScope {
  graph: string;
  run?: string;
  method?: string;
}

/** What depends on a run is kept under "found", and so follows its progress and controls. */
export function scopeKey({ graph, run, method }: ColumnScope) {
  return run ? ["found", run, "map", method] : ["map", graph];
}

export function scopedTo<Query>({ graph, run, method }: ColumnScope, query: Query) {
  return { params: { path: { id: graph }, query: { run, method, ...query } } };
}

/** The first picture, and the finished map as soon as there is one. */
export function useMap(id: string, enabled = true) {
  const fetchMap = (finished: boolean) => async () =>
    unpack<GraphMap>(
      await body(api.GET("/api/v1/graphs/{id}/map/", { params: { path: { id }, query: { finished } }, ...BINARY })),
    );
  const first = useQuery({ queryKey: ["map", id, "first"], queryFn: fetchMap(false), enabled });
  const refined = useQuery({
    queryKey: ["map", id, "finished"],
    queryFn: first.data?.finished === false ? fetchMap(true) : skipToken,
  });
  return { map: refined.data ?? first.data, error: first.error ?? refined.error };
}

export function usePicture(id: string, map: GraphMap) {
  return useMemo(() => makePicture(map, detailSource(id, map.finished)), [id, map]);
}

function detailSource(id: string, finished: boolean): DetailSource {
  const edges = async (query: Record<string, number | boolean>) =>
    unpack<Edges>(
      await body(api.GET("/api/v1/graphs/{id}/map/edges/", { params: { path: { id }, query }, ...BINARY })),
    );
  return {
    async names(nodes) {
      const params = { ...about(id).params, query: { nodes: nodes.join() } };
      return (await body(api.GET("/api/v1/graphs/{id}/map/names/", { params }))).names;
    },
    edgesIn: (box) => edges({ ...box, finished }),
    edgesOf: (node) => edges({ node }),
  };
}

export function columnQuery(scope: ColumnScope, column: string | undefined) {
  return queryOptions({
    queryKey: [...scopeKey(scope), "column", column],
    queryFn:
      column === undefined
        ? skipToken
        : async () =>
            unpack<Column>(
              await body(api.GET("/api/v1/graphs/{id}/map/column/", { ...scopedTo(scope, { column }), ...BINARY })),
            ),
    placeholderData: keepPreviousData,
  });
}
