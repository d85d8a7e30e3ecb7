import { useMutation, useQuery } from "@tanstack/react-query";
import { useDeferredValue, useEffect } from "react";
import { Link } from "wouter";
import { graphAddress } from "../addresses";
import { useAnalyses } from "../api/catalogue";
import { isBusy } from "../api/client";
import { cancelGraph, useGraph } from "../api/graphs";
import { columnQuery, useMap } from "../api/maps";
import { useResult, useRun, useWalks } from "../api/runs";
import { shareKey } from "../api/sharing";
import type { Graph } from "../api/types";
import { useDoubtsSeen } from "../graph/useDoubtsSeen";
import { ErrorPage } from "../shell/ErrorPage";
import { Problem } from "../ui/Notice";
import { Page } from "../shell/Page";
import { preparePainter } from "../stage/painter";
import { Working } from "../ui/Working";
import { Workspace } from "./Workspace";
import { ReadingPage } from "../graph/ReadingPage";

const FEWEST_NODES_TO_PREPARE_FOR = 100_000;

export type GraphAddress = { id: string; section?: string; runId?: string };

/** Whatever there is to show of a graph: its making, its failure, its reading, or the workspace. */
export function GraphPage({ id, section, runId }: GraphAddress) {
  const { data: graph, error } = useGraph(id);
  const analyses = useAnalyses();
  const isHuge = (graph?.nodes ?? 0) > FEWEST_NODES_TO_PREPARE_FOR;
  // Asked for now, so that they do not have to wait their turn behind the graph.
  const { data: run } = useRun(runId);
  const result = useResult(run).data;
  const { map } = useMap(id, graph?.status === "done" && section !== "reading");
  const colour = runId ? result?.display.colour : map?.colour;
  useQuery(columnQuery({ graph: id, run: runId, method: result?.leading }, colour ?? undefined));
  useWalks(run);
  useEffect(() => void (isHuge && preparePainter()), [isHuge]);
  // Requests go out after a render, and so must not wait for the slow first one of the workspace.
  const known = useDeferredValue(!!graph && !!analyses.data);
  const [doubtsSeen, seeDoubts] = useDoubtsSeen(graph);
  const problem = error ?? analyses.error;
  if (problem && !(graph && isBusy(graph))) return <ErrorPage message={problem.message} />;
  if (!known || !graph || !analyses.data) return <Page>{null}</Page>;
  if (isBusy(graph)) return <Making graph={graph} />;
  const opensOnReading = section === "reading" || graph.status !== "done" || !(doubtsSeen || runId || shareKey);
  if (graph.file && opensOnReading) return <ReadingPage key={graph.id} graph={graph} onExplore={seeDoubts} />;
  if (graph.status === "done") return <Workspace graph={graph} analyses={analyses.data} runId={runId} />;
  return (
    <ErrorPage message={graph.error ?? "This graph was cancelled."}>
      {graph.previous && <Link href={graphAddress(graph.previous)}>Back to the graph as it was</Link>}
    </ErrorPage>
  );
}

function Making({ graph }: { graph: Graph }) {
  const cancel = useMutation({ mutationFn: () => cancelGraph(graph.id) });
  const doing =
    graph.status === "queued" ? "Waiting for a worker" : graph.file ? `Reading ${graph.file}` : "Making the graph";
  return (
    <Page title={graph.name}>
      <main className="sheet narrow">
        <Working label={doing} progress={graph.progress} onCancel={cancel.mutate} />
        <Problem error={cancel.error} />
      </main>
    </Page>
  );
}
