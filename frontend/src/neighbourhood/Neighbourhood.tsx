import { ArrowLeft } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { useNeighbourhood } from "../api/nearby";
import type { Neighbourhood as Found } from "../api/types";
import { counted, formatNumber } from "../format";
import { Camera } from "../player/camera";
import { Clock } from "../player/clock";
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
  const drawing = useMemo(
    () => found && { ...found, names: found.names.map((name, at) => [name, moreOf(found, at)].join(" ").trim()) },
    [found],
  );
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
        {found && drawing ? (
          <div className="panes">
            <SmallGraph
              {...{ drawing, camera, onClick }}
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
          </div>
        ) : (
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

function moreOf({ more }: Found, at: number): string {
  return more[at] ? `+${formatNumber(more[at])}` : "";
}

function caption({ nodes, names, degrees, more, full }: Found): string {
  const [all, hidden] = [degrees[0]!, more[0]!];
  return [
    `${counted(nodes.length, "node")}.`,
    hidden
      ? `${names[0]} has ${formatNumber(hidden)} more beyond its ${formatNumber(all - hidden)} strongest neighbours.`
      : `${names[0]} has ${counted(all, "neighbour")}.`,
    more.some(Boolean) && (full ? "There is no room for more." : "A number counts the neighbours that are not shown."),
  ]
    .filter(Boolean)
    .join(" ");
}
