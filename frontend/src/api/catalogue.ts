import { useQuery } from "@tanstack/react-query";
import { api, body, unreachable } from "./client";
import type { Health } from "./types";

export function useHealth() {
  return useQuery({
    queryKey: ["health"],
    async queryFn() {
      const { data, error } = await api.GET("/api/v1/health/").catch(unreachable);
      return (data ?? error) as Health;
    },
    refetchInterval: ({ state }) => (state.data?.ok && !state.data.compiling && !state.error ? 20_000 : 2000),
  });
}

export function useAnalyses() {
  return useQuery({ queryKey: ["analyses"], queryFn: () => body(api.GET("/api/v1/analyses/")) });
}

export function useGenerators() {
  return useQuery({ queryKey: ["generators"], queryFn: () => body(api.GET("/api/v1/generators/")) });
}

export function useReadingOptions() {
  return useQuery({ queryKey: ["reading-options"], queryFn: () => body(api.GET("/api/v1/reading-options/")) });
}

export function useExamples() {
  return useQuery({ queryKey: ["examples"], queryFn: () => body(api.GET("/api/v1/examples/")) });
}
