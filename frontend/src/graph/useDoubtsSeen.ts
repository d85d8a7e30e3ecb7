import { useState } from "react";
import type { Graph } from "../api/types";
import { storage } from "../theme";

/** Whether the user has gone on past this graph's doubts, here or in the graph that it revises, and a way to say so. */
export function useDoubtsSeen(graph: Graph | undefined): [boolean, () => void] {
  // For a browser that keeps nothing.
  const [lastSeen, setLastSeen] = useState<string>();
  if (!graph?.doubts.length) return [true, () => {}];
  const doubts = JSON.stringify(graph.doubts);
  const key = (id: string | null) => `walkscope-doubts-${id}`;
  const isStored = [graph.id, graph.previous].some((id) => storage()?.getItem(key(id)) === doubts);
  return [
    isStored || lastSeen === graph.id,
    () => {
      storage()?.setItem(key(graph.id), doubts);
      setLastSeen(graph.id);
    },
  ];
}
