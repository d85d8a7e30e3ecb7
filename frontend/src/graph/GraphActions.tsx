import { deleteGraph, renameGraph } from "../api/graphs";
import type { Graph } from "../api/types";
import { ItemActions } from "../ui/ItemActions";

export function GraphActions({ graph, onDeleted }: { graph: Graph; onDeleted?: () => void }) {
  return (
    <ItemActions
      name={graph.name}
      loss="The graph goes, with its runs and reports."
      rename={(name) => renameGraph(graph.id, name)}
      remove={() => deleteGraph(graph.id).then(onDeleted)}
    />
  );
}
