import type { Graph } from "../api/types";
import { counted } from "../format";

/** A graph in one line. */
export function describeGraph({ status, nodes, edges, directed, weighted }: Graph): string {
  if (status === "failed") return "Could not be made";
  if (status === "cancelled") return "Cancelled";
  if (nodes === null || edges === null) return "Being made…";
  const kind = `${directed ? "directed" : "undirected"}, ${weighted ? "weighted" : "unweighted"}`;
  return `${counted(nodes, "node")} · ${counted(edges, "edge")} · ${kind}`;
}
