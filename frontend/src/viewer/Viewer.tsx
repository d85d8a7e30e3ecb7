import { Funnel } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { type GraphMap, usePicture } from "../api/maps";
import { shownMethods } from "../api/methods";
import type { Graph, Result, Walks } from "../api/types";
import { Curves } from "../charts/Curves";
import { methodColour } from "../charts/lines";
import { counted, formatNumber } from "../format";
import { Camera, prefersCalm } from "../player/camera";
import type { Clock } from "../player/clock";
import { boxAround, closeRatio } from "../player/picture";
import { SaveButtons } from "../saving/SaveButtons";
import { type NodeList, SelectionPanel } from "../selection/SelectionPanel";
import { NodeTip } from "../stage/NodeTip";
import { Panes } from "../stage/Panes";
import { usePalette } from "../theme";
import { Problem } from "../ui/Notice";
import { useStable } from "../ui/useStable";
import { Timeline } from "./Timeline";
import { Toolbar } from "./Toolbar";
import { useFramedAnswer } from "./useFramedAnswer";
import { type PaneSource, useLooks } from "./useLooks";
import { useSelecting } from "./useSelecting";
import { useShortcuts } from "./useShortcuts";
import type { ChangeView, ViewState } from "./useViewState";
import { ViewButtons } from "./ViewButtons";

interface Props {
  /** For saved files. */
  name: string;
  graph: Graph;
  map: GraphMap;
  clock: Clock;
  found?: { runId: string; result: Result; walks: Walks };
  /** The cutoff's control, once the viewer has moved it. */
  threshold: number | null;
  view: ViewState;
  changeView: ChangeView;
  /** Grows with each search, so that the map flies to its node even if that is selected already. */
  searches: number;
  /** Ways through the graph to draw and bring into view, each as its nodes in order. */
  paths?: number[][];
  /** The form's lists of nodes, and the nodes in them. While there is an `onPick`, clicks go to it. */
  nodeLists: NodeList[];
  picked: number[];
  onPick?: (node: number) => void;
  onEscape: () => void;
  presenting: boolean;
  onPresenting: (presenting: boolean) => void;
  /** Floats above the picture. */
  children: ReactNode;
}

/** Panes on one clock and one camera, with the timeline and the curves below. */
export function Viewer(props: Props) {
  const { graph, map, clock, found, threshold, view, changeView, onPick } = props;
  const palette = usePalette();
  const [camera] = useState(() => new Camera());
  const clicked = useRef<number>(null);
  const panes = useRef<HTMLDivElement>(null);
  const picture = usePicture(graph.id, map);
  const result = found?.result;
  const methods = useStable(result ? shownMethods(result, view.method, view.versus) : []);
  const sources = paneSources(props, methods);
  const { scope, columns } = sources[0]!;
  const selecting = useSelecting({ scope, picture, camera, panes, where: view.where, changeView });
  const { looks, error } = useLooks(picture, sources, {
    ...{ threshold, colour: view.colour, size: view.size },
    display: result?.display ?? { colour: map.colour },
    marks: useStable(found?.walks.marks ?? []),
    selection: selecting.selection?.bits,
  });
  const selected = view.node !== null && view.node < picture.count ? view.node : null;
  const [picked, paths, lasso] = useStable([props.picked, props.paths ?? [], selecting.corners] as const);
  const focus = useMemo(() => ({ hovered: null, selected, picked, paths, lasso }), [selected, picked, paths, lasso]);
  const traces = sources.map(({ trace }) => trace);
  const duration = Math.max(0, ...traces.map((trace) => trace?.duration ?? 0));
  const onlyCurves = found !== undefined && hasOnlyCurves(found.result, found.walks) && !onPick;
  const signals = traces.slice(0, traces.length > 2 ? 1 : 2).flatMap((trace, position) => {
    if (!trace?.signal) return [];
    return traces.length > 1 ? { ...trace.signal, label: `${trace.signal.label}, ${methods[position]}` } : trace.signal;
  });

  useShortcuts(clock, camera, selecting.toggle, selecting.onLasso ? selecting.stopDrawing : props.onEscape);
  useEffect(() => clock.setDuration(duration), [clock, duration]);
  const watched = duration > 0 && found?.runId;
  useEffect(() => {
    if (!watched) return;
    // Whoever asked for less motion gets the finished picture, and starts the walk by hand.
    clock.seek(prefersCalm() ? Infinity : 0);
    if (!prefersCalm()) clock.play();
    return () => clock.pause();
  }, [clock, watched]);
  useFramedAnswer(camera, picture, scope, result?.display.colour ?? undefined, selected !== null);
  useEffect(() => void (clicked.current = null), [props.searches]);
  useEffect(() => {
    // A node that was clicked is in view already.
    if (selected === null || selected === clicked.current) return;
    clicked.current = null;
    const ratio = Math.min(camera.view.ratio, closeRatio(picture, selected));
    if (paths.length) camera.frame(boxAround(picture, paths.flat()), ratio);
    else if (ratio < 1) camera.flyTo({ x: picture.x[selected]!, y: picture.y[selected]!, ratio });
  }, [camera, picture, selected, paths, props.searches]);

  function onClick(node: number | null) {
    clicked.current = node;
    if (!onPick) changeView({ node });
    else if (node !== null) onPick(node);
  }

  const curves = result && <Curves result={result} clock={clock} methods={methods} alone={onlyCurves} />;
  if (onlyCurves) return curves;
  const views = looks?.map((look, position) => ({
    look,
    method: methods[position] ?? null,
    colour: result && looks.length > 1 ? methodColour(result, methods[position]!, palette) : null,
    trace: traces[position] ?? null,
  }));
  const count = selecting.selection?.count;
  const remarks = [
    ...(map.finished ? [] : ["A first picture: the map is still being refined"]),
    ...(count === undefined ? [] : [`Selected: ${formatNumber(count)} of ${counted(picture.count, "node")}`]),
  ];
  const ranking = result?.methods.find(({ name }) => name === methods[0])?.moving_ranking ?? null;
  const show = views && { picture, views, clock, camera, focus, ranking, remarks };
  return (
    <>
      <Toolbar {...{ view, changeView, result, methods, columns }}>
        <button className="button small" aria-pressed={selecting.open} aria-keyshortcuts="f" onClick={selecting.toggle}>
          <Funnel /> Filter
        </button>
      </Toolbar>
      <Problem error={error} />
      <div className="picture">
        {selecting.open && (
          <SelectionPanel
            {...{ scope, columns, ...selecting.panel }}
            lasso={map.finished ? selecting.lasso : null}
            nodeLists={props.nodeLists}
          />
        )}
        {show && (
          <>
            <Panes
              ref={panes}
              {...{ show, onClick }}
              description={`The graph: ${counted(picture.count, "node")}, ${counted(graph.edges!, "edge")}`}
              onLasso={selecting.onLasso}
              tip={(node, pane) => (
                <NodeTip {...{ result, picture, node }} scope={sources[pane]!.scope} look={looks![pane]!} />
              )}
            />
            <ViewButtons {...props} camera={camera}>
              <SaveButtons name={props.name} show={show} panes={panes} />
            </ViewButtons>
          </>
        )}
        {props.children}
      </div>
      {duration > 0 && <Timeline clock={clock} signals={signals} />}
      {curves}
    </>
  );
}

function paneSources({ graph, map, found, view }: Props, methods: string[]): PaneSource[] {
  if (!found) return [{ scope: { graph: graph.id }, columns: map.columns, trace: null }];
  const walkOf = (method: string) => found.walks.methods.find(({ name }) => name === method);
  return methods.map((staged) => {
    // The colours follow the answer, until the viewer asks for one method or compares them.
    const method = methods.length > 1 || view.method === staged ? staged : found.result.leading;
    return {
      scope: { graph: graph.id, run: found.runId, method },
      columns: walkOf(method)?.columns ?? map.columns,
      trace: walkOf(staged)?.trace ?? null,
    };
  });
}

/** Whether a result, such as a sweep's, has charts but nothing to show on the graph. */
function hasOnlyCurves(result: Result, walks: Walks): boolean {
  const parts = [result, ...result.methods];
  const onGraph = parts.some(({ columns }) => columns.length) || walks.methods.some(({ trace }) => trace);
  return !onGraph && parts.some(({ curves }) => curves.length);
}
