import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { api, body } from "./client";

const RELATED_SHOWN = 8;

export function useRelated(id: string, node: number) {
  const params = { path: { id, node }, query: { top: RELATED_SHOWN } };
  return useQuery({
    queryKey: ["related", id, node],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/nodes/{node}/related/", { params })),
  });
}

export function useNeighbourhood(id: string, node: number, hops: number, expanded: number[]) {
  const params = { path: { id, node }, query: { hops, expanded: expanded.join(",") } };
  return useQuery({
    queryKey: ["neighbourhood", params],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/nodes/{node}/neighbourhood/", { params })),
    placeholderData: keepPreviousData,
  });
}
