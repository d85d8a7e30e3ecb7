import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { about, api, ApiError, awaiting, body, cache, failureOf, isBusy, whileBusy } from "./client";
import { type Upload, upload } from "./transfers";
import type { Graph, Values } from "./types";

const NEIGHBOURS_SHOWN = 12;
const HITS_SHOWN = 8;

export function useGraphs(limit: number) {
  return useQuery({
    queryKey: ["graphs", limit],
    queryFn: () => body(api.GET("/api/v1/graphs/", { params: { query: { limit } } })),
    staleTime: 0,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.results.some(isBusy) ? 1000 : false),
  });
}

export function useGraph(id: string) {
  return useQuery({
    queryKey: ["graph", id],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/", awaiting(id, cache.getQueryData(["graph", id])))),
    refetchInterval: whileBusy,
  });
}

export function usePreview(id: string) {
  return useQuery({
    queryKey: ["preview", id],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/preview/", about(id))),
  });
}

export function useSummary(id: string) {
  return useQuery({
    queryKey: ["summary", id],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/summary/", about(id))),
  });
}

export function useObstacles(id: string) {
  return useQuery({
    queryKey: ["obstacles", id],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/questions/", about(id))),
  });
}

function searchQuery(id: string, search: string) {
  const params = { path: { id }, query: { search, limit: HITS_SHOWN } };
  return {
    queryKey: ["search", id, search],
    queryFn: async () => (await body(api.GET("/api/v1/graphs/{id}/nodes/", { params }))).nodes,
  };
}

export function useNodeSearch(id: string, search: string) {
  return useQuery({ ...searchQuery(id, search), enabled: search !== "", placeholderData: keepPreviousData });
}

/** A failure shows in `useNodeSearch`, which shares the request. */
export async function firstHit(id: string, search: string) {
  return (await cache.fetchQuery(searchQuery(id, search)).catch(() => []))[0];
}

function nodeQuery(id: string, node: number) {
  const params = { path: { id, node }, query: { limit: NEIGHBOURS_SHOWN } };
  return {
    queryKey: ["node", id, node],
    queryFn: () => body(api.GET("/api/v1/graphs/{id}/nodes/{node}/", { params })),
  };
}

export function useNode(id: string, node: number) {
  return useQuery({ ...nodeQuery(id, node), placeholderData: keepPreviousData });
}

export function fetchNode(id: string, node: number) {
  return cache.fetchQuery(nodeQuery(id, node));
}

export function uploadGraph(files: Upload) {
  return upload("/api/v1/graphs/", files).then(remember);
}

/** Gives the new graph once it has ended. A failure is an error, unless the graph has a page to mend its reading. */
export async function attachTable(id: string, files: Upload) {
  let graph = await upload(`/api/v1/graphs/${id}/attach/`, files);
  while (isBusy(graph) && !files.signal.aborted) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    graph = await body(api.GET("/api/v1/graphs/{id}/", awaiting(graph.id, graph)));
  }
  if (graph.status === "done" || (graph.status === "failed" && graph.file)) return remember(graph);
  if (isBusy(graph)) await cancelGraph(graph.id);
  throw failureOf(graph) ?? new ApiError("The table was not attached.");
}

export function generateGraph(model: string, parameters: Values) {
  return body(api.POST("/api/v1/graphs/generate/", { body: { model, parameters } })).then(remember);
}

export function readAgain(id: string, options: Values) {
  return body(api.POST("/api/v1/graphs/{id}/reread/", { ...about(id), body: { options } })).then(remember);
}

export function cancelGraph(id: string) {
  return body(api.POST("/api/v1/graphs/{id}/cancel/", about(id))).then(remember);
}

export async function renameGraph(id: string, name: string) {
  await body(api.PATCH("/api/v1/graphs/{id}/", { ...about(id), body: { name } }));
  await Promise.all(["graph", "graphs"].map((key) => cache.invalidateQueries({ queryKey: [key] })));
}

export async function deleteGraph(id: string) {
  await body(api.DELETE("/api/v1/graphs/{id}/", about(id)));
  await cache.invalidateQueries({ queryKey: ["graph"], refetchType: "none" });
  await cache.invalidateQueries({ queryKey: ["graphs"] });
}

export function graphFileUrl(id: string, extension: string): string {
  return `/api/v1/graphs/${id}/graph.${extension}`;
}

function remember(graph: Graph): Graph {
  cache.setQueryData(["graph", graph.id], graph);
  return graph;
}
