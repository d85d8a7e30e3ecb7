import { PanelLeftClose, PanelLeftOpen } from "lucide-react";
import { useDeferredValue, useMemo, useState } from "react";
import { Redirect, useLocation } from "wouter";
import { runAddress } from "../addresses";
import { shownMethods } from "../api/methods";
import { fetchNode } from "../api/graphs";
import { useMap } from "../api/maps";
import { useMatchedList } from "../api/nodeLists";
import { useNodeResult, useResult, useRun, useWalks } from "../api/runs";
import { shareKey } from "../api/sharing";
import type { Analysis, Graph } from "../api/types";
import { NodeSearch } from "../forms/NodeSearch";
import { describeGraph } from "../graph/describe";
import { GraphActions } from "../graph/GraphActions";
import { GraphPanel } from "../graph/GraphPanel";
import { Neighbourhood } from "../neighbourhood/Neighbourhood";
import { goneTo, readTrail, type Stop, writeTrail } from "../neighbourhood/trail";
import { Clock } from "../player/clock";
import { RunPanel } from "../results/RunPanel";
import { fileStem } from "../saving/fileNames";
import { Viewer } from "../viewer/Viewer";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import { Page } from "../shell/Page";
import { Tabs } from "../ui/Tabs";
import { Working } from "../ui/Working";
import { NodeCard } from "./NodeCard";
import { Questions } from "../questions/Questions";
import { RunList } from "./RunList";
import { useViewState } from "../viewer/useViewState";
import { entriesOf, entryOf, useOpenQuestion } from "../questions/useOpenQuestion";
import { useStatePerRun } from "./useStatePerRun";

const TABS = { answer: "Answer", graph: "Graph" };
// In a narrower window, a run opens with the questions folded away.
const NARROWEST_FOR_THREE_COLUMNS = 1200;

/** Questions on the left, the picture in the middle, the answer on the right. */
export function Workspace({ graph, analyses, runId }: { graph: Graph; analyses: Analysis[]; runId?: string }) {
  const [, navigate] = useLocation();
  const [view, changeView] = useViewState();
  const { data: run, error: runError } = useRun(runId);
  const result = useResult(run);
  const walks = useWalks(run);
  const { map, error: mapError } = useMap(graph.id);
  const entries = useMemo(() => entriesOf(analyses), [analyses]);
  const asking = useOpenQuestion(entries, run);
  const [tab, setTab] = useStatePerRun<keyof typeof TABS>(runId, runId ? "answer" : "graph");
  const [threshold, setThreshold] = useStatePerRun<number | null>(runId, null);
  const [searches, setSearches] = useState(0);
  const [presenting, setPresenting] = useState(false);
  const [folded, setFolded] = useStatePerRun(runId, !!runId && innerWidth < NARROWEST_FOR_THREE_COLUMNS);
  const [clock] = useState(() => new Clock());
  const picked = useMatchedList(graph.id, asking.picked).data?.entries.flatMap(({ node }) => node?.node ?? []);
  const found = runId && result.data && walks.data ? { runId, result: result.data, walks: walks.data } : undefined;
  const paths = useNodeResult(found?.runId, view.node).data?.reason?.paths;
  // A run opens in its own colours, without a flash of the graph's. After that the map stays, and so keeps its view.
  const [opened, setOpened] = useState(false);
  if (!opened && map && (found || !run?.has_result || result.error || walks.error)) setOpened(true);
  // The picture is slow to set up, so the answer goes first and asks for its ranking meanwhile.
  const pictured = useDeferredValue(opened);
  if (run && run.graph !== graph.id) return <Redirect href={runAddress(run)} replace />;

  const methods = result.data ? shownMethods(result.data, view.method, view.versus) : [];
  const select = (node: number | null) => changeView({ node });
  const trail = readTrail(view.around);
  const goAlong = (stops: Stop[]) => changeView({ around: writeTrail(stops) });
  const picking = asking.nodeLists.find(({ name }) => name === asking.picking);
  const nodeLists = asking.nodeLists.map(({ name, label }) => ({
    label,
    fill(labels: string[]) {
      asking.change({ [name]: labels });
      asking.setPicking(null);
      setFolded(false);
    },
  }));
  const card = view.node !== null && (
    <NodeCard
      graphId={graph.id}
      node={view.node}
      found={found && { ...found, method: methods[0]! }}
      asking={shareKey ? undefined : asking}
      onSelect={select}
      onNeighbourhood={() => {
        // The walk leaves the stage, and the ranking must not stay frozen in the middle of it.
        clock.seek(Infinity);
        goAlong(goneTo(trail, view.node!));
      }}
    />
  );
  const cardFloats = presenting || folded || shareKey !== null;
  const bar = (
    <>
      {shareKey ? (
        <span className="badge">Shared, read-only</span>
      ) : (
        <GraphActions graph={graph} onDeleted={() => navigate("/")} />
      )}
      <span className="hint clipped grow">{describeGraph(graph)}</span>
      <NodeSearch
        id="find-node"
        graphId={graph.id}
        aria-label="Find a node"
        placeholder="Find a node"
        onChoose={({ node }) => {
          select(node);
          setSearches(searches + 1);
        }}
      />
    </>
  );
  return (
    <Page title={graph.name} bar={bar}>
      <div className={`workspace ${presenting ? "presenting" : ""}`}>
        <aside
          className={`panel ${folded || shareKey ? "folded" : ""}`}
          aria-label="Questions and runs"
          hidden={presenting}
        >
          {!shareKey && folded && (
            <button className="unfold" onClick={() => setFolded(false)}>
              <PanelLeftOpen /> Questions and runs
            </button>
          )}
          {!shareKey && !folded && (
            <>
              <IconButton
                className="icon-button fold"
                icon={PanelLeftClose}
                label="Fold the questions away"
                onClick={() => setFolded(true)}
              />
              <Questions graph={graph} entries={entries} asking={asking} run={run} />
              {(!cardFloats && card) || <RunList graph={graph} entries={entries} current={run} />}
            </>
          )}
        </aside>
        <main className={`viewer ${picking ? "picking" : ""}`}>
          {trail.length > 0 ? (
            <Neighbourhood
              {...{ trail, presenting }}
              graphId={graph.id}
              onTrail={goAlong}
              selected={view.node}
              onSelect={select}
              onPresenting={setPresenting}
            >
              {cardFloats && card}
            </Neighbourhood>
          ) : map && pictured ? (
            <Viewer
              {...{ graph, map, clock, found, paths, threshold, view, changeView, searches, presenting }}
              name={fileStem(graph.name, run?.analysis)}
              nodeLists={shareKey ? [] : nodeLists}
              picked={(asking.picked.length && picked) || []}
              onPresenting={setPresenting}
              onPick={
                picking && (async (node) => asking.toggleNode(picking.name, (await fetchNode(graph.id, node)).label))
              }
              onEscape={() => (picking ? asking.setPicking(null) : select(null))}
            >
              {picking && (
                <div className="stage-prompt floating" role="status">
                  Click nodes to add them to “{picking.label}”
                  <button className="button small" onClick={() => asking.setPicking(null)}>
                    Done
                  </button>
                </div>
              )}
              {cardFloats && card}
            </Viewer>
          ) : (
            <div className="picture">
              <div className="stage-message">
                {mapError ? <Problem error={mapError} /> : <Working label="Laying out the graph" />}
              </div>
            </div>
          )}
        </main>
        <aside className="panel" aria-label={TABS[tab]} hidden={presenting}>
          {runId && <Tabs label="Panel" tabs={TABS} current={tab} onChange={setTab} />}
          {tab === "graph" && <GraphPanel graph={graph} />}
          {tab === "answer" && <Problem error={runError ?? result.error ?? walks.error ?? (map && mapError)} />}
          {tab === "answer" && run && (
            <RunPanel
              key={run.id}
              {...{ graph, run, threshold, clock }}
              entry={entryOf(entries, run)}
              result={result.data}
              where={view.where}
              method={methods[0]}
              methodChosen={view.method === methods[0]}
              selected={view.node}
              onSelect={select}
              onThreshold={setThreshold}
            />
          )}
        </aside>
      </div>
    </Page>
  );
}
