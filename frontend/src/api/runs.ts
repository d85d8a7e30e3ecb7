import { keepPreviousData, queryOptions, skipToken, useQuery } from "@tanstack/react-query";
import { about, api, awaiting, body, cache, isBusy, whileBusy } from "./client";
import type { RankingQuery, Run, Values } from "./types";

export function useRuns(graph: string, limit: number) {
  return useQuery({
    queryKey: ["runs", graph, limit],
    queryFn: () => body(api.GET("/api/v1/runs/", { params: { query: { graph, limit } } })),
    staleTime: 0,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.results.some(isBusy) ? 1500 : false),
  });
}

export function useRun(id: string | undefined) {
  return useQuery({
    queryKey: ["run", id],
    queryFn: id
      ? () => body(api.GET("/api/v1/runs/{id}/", awaiting(id, cache.getQueryData(["run", id])))).then(follow)
      : skipToken,
    refetchInterval: whileBusy,
  });
}

// Everything that follows a run's progress and controls is kept under the key "found".

export function useResult(run: Run | undefined) {
  return useQuery({
    queryKey: ["found", run?.id, "result"],
    queryFn: hasResult(run) ? () => body(api.GET("/api/v1/runs/{id}/result/", about(run.id))) : skipToken,
  });
}

export function useWalks(run: Run | undefined) {
  return useQuery({
    queryKey: ["found", run?.id, "walks"],
    queryFn: hasResult(run) ? () => body(api.GET("/api/v1/runs/{id}/walks/", about(run.id))) : skipToken,
  });
}

export function useRanking(id: string, query: RankingQuery) {
  return useQuery({
    queryKey: ["found", id, "ranking", query],
    queryFn: () => body(api.GET("/api/v1/runs/{id}/ranking/", { params: { path: { id }, query } })),
    placeholderData: keepPreviousData,
  });
}

export function useNodeResult(id: string | undefined, node: number | null) {
  return useQuery({
    queryKey: ["found", id, "node", node],
    queryFn:
      id && node !== null
        ? () => body(api.GET("/api/v1/runs/{id}/nodes/{node}/", { params: { path: { id, node } } }))
        : skipToken,
  });
}

/** How long a run would take, or why it would be refused. Null where the server cannot say. */
export function estimateQuery(graph: string, analysis: string, parameters: Values) {
  return queryOptions({
    queryKey: ["estimate", graph, analysis, parameters],
    queryFn: () =>
      body(api.POST("/api/v1/runs/estimate/", { body: { graph, analysis, parameters } })).catch(() => null),
    staleTime: 60_000,
  });
}

export function shareRun(id: string, shared: boolean) {
  const path = "/api/v1/runs/{id}/share/";
  return body(shared ? api.POST(path, about(id)) : api.DELETE(path, about(id))).then(remember);
}

export function startRun(graph: string, analysis: string, question: string, parameters: Values) {
  return body(api.POST("/api/v1/runs/", { body: { graph, analysis, question, parameters } })).then(remember);
}

export function openExample(name: string) {
  return body(api.POST("/api/v1/examples/{name}/open/", { params: { path: { name } } })).then(remember);
}

export function cancelRun(id: string) {
  return body(api.POST("/api/v1/runs/{id}/cancel/", about(id))).then(remember);
}

export function renameRun(id: string, name: string) {
  return body(api.PATCH("/api/v1/runs/{id}/", { ...about(id), body: { name } })).then(remember);
}

export async function setControls(id: string, controls: Values) {
  remember(await body(api.PATCH("/api/v1/runs/{id}/", { ...about(id), body: { controls } })));
  await cache.invalidateQueries({ queryKey: ["found", id] });
}

export async function deleteRun(id: string) {
  await body(api.DELETE("/api/v1/runs/{id}/", about(id)));
  await cache.invalidateQueries({ queryKey: ["run", id], refetchType: "none" });
  void cache.invalidateQueries({ queryKey: ["runs"] });
}

export function reportUrl(id: string, extension: string): string {
  return `/api/v1/runs/${id}/report.${extension}`;
}

export function downloadUrl(id: string, name: string): string {
  return `/api/v1/runs/${id}/downloads/${encodeURIComponent(name)}`;
}

function hasResult(run: Run | undefined): run is Run {
  return run !== undefined && (isBusy(run) ? run.interim > 0 : run.has_result);
}

/** Fetch what a run has found again, whenever it has more. */
function follow(run: Run): Run {
  const [before, found] = [cache.getQueryData<Run>(["run", run.id]), { queryKey: ["found", run.id] }];
  if (!before || !isBusy(before)) return run;
  if (isBusy(run)) {
    // A request under way is left to finish: on a large graph, the next would always overtake it.
    if (run.interim > before.interim) void cache.invalidateQueries(found, { cancelRefetch: false });
  } else if (run.has_result) void cache.cancelQueries(found).then(() => cache.invalidateQueries(found));
  else cache.removeQueries(found);
  return run;
}

function remember(run: Run): Run {
  cache.setQueryData(["run", run.id], follow(run));
  void cache.invalidateQueries({ queryKey: ["runs"] });
  return run;
}
