import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { about, api, body } from "./client";
import type { components } from "./schema";

export type ListEntry = components["schemas"]["ListEntry"];

/** What each name matches, in pasted text, a file or a list. */
export function matchList(id: string, list: string | string[] | File) {
  if (!(list instanceof File)) {
    return body(api.POST("/api/v1/graphs/{id}/nodes/match/", { ...about(id), body: { nodes: list } }));
  }
  const form = new FormData();
  form.append("file", list);
  return body(api.POST("/api/v1/graphs/{id}/nodes/match/", { ...about(id), body: {}, bodySerializer: () => form }));
}

export function useMatchedList(id: string, names: string[]) {
  return useQuery({
    queryKey: ["list", id, names],
    queryFn: () => matchList(id, names),
    enabled: names.length > 0,
    placeholderData: keepPreviousData,
  });
}
