import { ArrowLeft } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { useNeighbourhood } from "../api/nearby";
import type { Neighbourhood as Found } from "../api/types";
import { counted, formatNumber } from "../format";
import { Camera } from "../player/camera";
import { Clock } from "../player/clock";
import { DARK, LIGHT } from "../player/palette";
import type { Column } from "../player/scene";
import { SmallGraph } from "../stage/SmallGraph";
import { Problem } from "../ui/Notice";
import { Tabs } from "../ui/Tabs";
import { Working } from "../ui/Working";
import { useShortcuts } from "../viewer/useShortcuts";
import { ViewButtons } from "../viewer/ViewButtons";
import { aligned } from "./aligned";
import { changedLast, goneBack, type Stop } from "./trail";

const HOPS = { 1: "One hop", 2: "Two hops" };

interface Props {
  graphId: string;
  /** The last stop is on show. */
  trail: Stop[];
  onTrail: (trail: Stop[]) => void;
  selected: number | null;
  onSelect: (node: number | null) => void;
  presenting: boolean;
  onPresenting: (presenting: boolean) => void;
  /** Floats above the picture. */
  children: ReactNode;
}

/** The surroundings of one node, drawn on their own in place of the map. */
export function Neighbourhood(props: Props) {
  const { graphId, trail, onTrail, selected, onSelect, presenting, onPresenting } = props;
  const { centre, hops, expanded } = trail.at(-1)!;
  const { data, error, isPlaceholderData } = useNeighbourhood(graphId, centre, hops, expanded);
  const found = useAligned(data);
  const [{ camera, still }] = useState(() => ({ camera: new Camera(), still: new Clock() }));
  const drawn = useMemo(() => found && { drawing: withCounts(found), column: reachColumn(found) }, [found]);
  const canExpand = (at: number) => !!found?.more[at] && !found.full;
  const expand = (node: number) => onTrail(changedLast(trail, { expanded: [...expanded, node] }));
  const leave = () => onTrail([]);
  useShortcuts(still, camera, () => {}, leave);
  useEffect(() => camera.reset(), [camera, found]);

  function onClick(at: number | null) {
    const node = at === null ? null : found!.nodes[at]!;
    if (at !== null && node === selected && canExpand(at)) expand(node!);
    else onSelect(node);
  }

  return (
    <section className="neighbourhood" aria-label="Neighbourhood" aria-busy={!found || isPlaceholderData}>
      <div className="toolbar">
        <button className="button small" onClick={() => onTrail(goneBack(trail))}>
          <ArrowLeft /> Back
        </button>
        <h2 className="clipped grow">{found && `Around ${found.names[0]}`}</h2>
        <Tabs
          label="Reach"
          tabs={HOPS as Record<string, string>}
          current={String(hops)}
          onChange={(chosen) => onTrail(changedLast(trail, { hops: Number(chosen) }))}
        />
        <button className="button small" aria-keyshortcuts="Escape" onClick={leave}>
          Back to the map
        </button>
      </div>
      <div className="picture">
        <div className="panes" tabIndex={0} ref={focusOnce}>
          {found && drawn && (
            <SmallGraph
              {...{ ...drawn, camera, onClick }}
              description={`The neighbourhood: ${counted(found.nodes.length, "node")}, ${counted(found.edges.source.length, "edge")}`}
              selected={
                selected !== null && selected !== centre && found.nodes.includes(selected)
                  ? found.nodes.indexOf(selected)
                  : null
              }
              marked={[0]}
              tip={(at) => (
                <>
                  <strong>{found.names[at]}</strong>
                  <p className="hint">
                    {counted(found.degrees[at]!, "neighbour")}.{canExpand(at) && " Click twice to see more of them."}
                  </p>
                </>
              )}
            />
          )}
        </div>
        {!found && (
          <div className="stage-message">{error ? <Problem error={error} /> : <Working label="Looking around" />}</div>
        )}
        <ViewButtons {...{ presenting, onPresenting }} camera={camera} />
        {props.children}
      </div>
      <ul className="neighbours" aria-label="Nodes in the neighbourhood">
        {found?.nodes.map((node, at) => (
          <li key={node} className="row">
            <button className="clipped grow" aria-current={node === selected} onClick={() => onSelect(node)}>
              {found.names[at]}
            </button>
            {/* It stays when nothing is left to add, so that the keyboard keeps its place. */}
            <button
              className="link"
              aria-label={`Show more around ${found.names[at]}: ${formatNumber(found.more[at])} not shown`}
              aria-disabled={!canExpand(at)}
              tabIndex={canExpand(at) ? 0 : -1}
              onClick={() => canExpand(at) && expand(node)}
            >
              {moreOf(found, at)}
            </button>
          </li>
        ))}
      </ul>
      <p className="hint" role="status">
        {found && caption(found)}
      </p>
    </section>
  );
}

/** Each new drawing is turned to match the one before, so that an expansion does not spin the picture round. */
function useAligned(fresh: Found | undefined): Found | undefined {
  const [last, setLast] = useState({ fresh, drawn: fresh });
  if (fresh === last.fresh) return last.drawn;
  const drawn = fresh && last.drawn ? aligned(fresh, last.drawn) : fresh;
  setLast({ fresh, drawn });
  return drawn;
}

function focusOnce(element: HTMLElement | null): void {
  element?.focus({ preventScroll: true });
}

function withCounts(found: Found): Found {
  return { ...found, names: found.names.map((name, at) => (found.more[at] ? `${name} (${moreOf(found, at)})` : name)) };
}

/** Sets the centre and its own neighbours apart from the nodes beyond them. */
function reachColumn({ nodes, edges: { source, target } }: Found): Column {
  const near = new Set([0, ...target.filter((_, edge) => !source[edge]), ...source.filter((_, edge) => !target[edge])]);
  const colours = { light: LIGHT.categories, dark: DARK.categories };
  return {
    ...{ name: "reach", label: "Reach", numbers: null },
    values: nodes.map((_, at) => Number(!near.has(at))),
    legend: { kind: "swatches", colours, named: [], unnamed: 2, gaps: false },
  };
}

function moreOf({ more }: Found, at: number): string {
  return more[at] ? `+${formatNumber(more[at])}` : "";
}

function caption({ nodes, names, degrees, more, full }: Found): string {
  const [all, hidden] = [degrees[0]!, more[0]!];
  return [
    `${counted(nodes.length, "node")}.`,
    hidden
      ? `${names[0]} has ${formatNumber(hidden)} more neighbours than the ${formatNumber(all - hidden)} strongest shown here.`
      : `${names[0]} has ${counted(all, "neighbour")}.`,
    nodes.length > all - hidden + 1 && "Its neighbours are blue, and nodes farther off are orange.",
    more.some(Boolean) && (full ? "There is no room for more." : "A number with a + counts the neighbours not shown."),
  ]
    .filter(Boolean)
    .join(" ");
}
