import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { shownMethods } from "../api/methods";
import type { Result, Scene } from "../api/types";
import { Curves } from "../charts/Curves";
import { methodColour } from "../charts/lines";
import { Camera } from "../player/camera";
import { Clock } from "../player/clock";
import { makeLook } from "../player/look";
import { makePicture } from "../player/picture";
import { SaveButtons } from "../saving/SaveButtons";
import { prefersCalm, usePalette } from "../theme";
import type { ViewState, ChangeView } from "./useViewState";
import { Panes } from "../stage/Panes";
import { drawnNode, hasOnlyCurves, lookOptionsOf } from "../stage/lookOptions";
import { Timeline } from "./Timeline";
import { Toolbar } from "./Toolbar";
import { useShortcuts } from "./useShortcuts";
import { useStable } from "../ui/useStable";
import { ViewButtons } from "./ViewButtons";

interface Props {
  /** For saved files. */
  name: string;
  scene: Scene;
  found?: { runId: string; result: Result };
  /** The cutoff's control, once the viewer has moved it. */
  threshold: number | null;
  view: ViewState;
  changeView: ChangeView;
  /** The labels in the form's lists of nodes. While there is an `onPick`, clicks go to it. */
  picked: string[];
  onPick?: (label: string) => void;
  onEscape: () => void;
  presenting: boolean;
  onPresenting: (presenting: boolean) => void;
  /** Floats above the picture. */
  children: ReactNode;
}

/** Panes on one clock and one camera, with the timeline and the curves below. */
export function Viewer(props: Props) {
  const { scene, found, threshold, view, changeView, onPick } = props;
  const { colour, size } = view;
  const palette = usePalette();
  const [clock] = useState(() => new Clock());
  const [camera] = useState(() => new Camera());
  const { nodes, edges, directed, backdrop } = scene;
  const drawing = useStable(useMemo(() => ({ nodes, edges, directed, backdrop }), [nodes, edges, directed, backdrop]));
  const picture = useMemo(() => makePicture(drawing), [drawing]);
  const result = found?.result;
  const methods = useStable(result ? shownMethods(result, view.method, view.versus) : []);
  const looks = useMemo(
    () =>
      (methods.length ? methods : [null]).map((method) =>
        makeLook(picture, palette, lookOptionsOf(scene, result?.display ?? null, method, { colour, size }, threshold)),
      ),
    [picture, palette, scene, result?.display, methods, colour, size, threshold],
  );
  const traces = methods.map((method) => scene.methods.find(({ name }) => name === method)?.trace);
  const duration = Math.max(0, ...traces.map((trace) => trace?.duration ?? 0));
  const pickedLabels = useStable(props.picked);
  const picked = useMemo(() => {
    const labels = new Set(pickedLabels);
    return [...picture.labels.keys()].filter((node) => labels.has(picture.labels[node]!));
  }, [pickedLabels, picture]);
  const selected = drawnNode(scene, view.node);
  const clicked = useRef<number>(null);
  const panes = useRef<HTMLDivElement>(null);
  const onlyCurves = result !== undefined && hasOnlyCurves(result, scene) && !onPick;
  const signals = traces.slice(0, traces.length > 2 ? 1 : 2).flatMap((trace, position) => {
    if (!trace?.signal) return [];
    return traces.length > 1 ? { ...trace.signal, label: `${trace.signal.label}, ${methods[position]}` } : trace.signal;
  });

  useShortcuts(clock, camera, props.onEscape);
  useEffect(() => camera.reset(), [camera, picture]);
  useEffect(() => clock.setDuration(duration), [clock, duration]);
  const watched = duration > 0 && found?.runId;
  useEffect(() => {
    if (!watched) return;
    // Whoever asked for less motion gets the finished picture, and starts the walk by hand.
    clock.seek(prefersCalm() ? Infinity : 0);
    if (!prefersCalm()) clock.play();
    return () => clock.pause();
  }, [clock, watched]);
  useEffect(() => {
    const mayBeOutOfView = selected !== null && selected !== clicked.current && camera.view.ratio < 1;
    if (mayBeOutOfView) camera.move({ x: picture.x[selected]!, y: picture.y[selected]! });
  }, [camera, picture, selected]);

  function onClick(node: number | null) {
    clicked.current = node;
    if (!onPick) changeView({ node: node === null ? null : scene.nodes.index[node]! });
    else if (node !== null) onPick(picture.labels[node]!);
  }

  const curves = result && <Curves result={result} clock={clock} methods={methods} alone={onlyCurves} />;
  if (onlyCurves) return curves;
  const views = looks.map((look, position) => ({
    look,
    method: methods[position] ?? null,
    colour: result && looks.length > 1 ? methodColour(result, methods[position]!, palette) : null,
    trace: traces[position] ?? null,
  }));
  const show = { scene, picture, views, clock, camera, focus: { hovered: null, selected, picked } };
  return (
    <>
      <Toolbar {...props} result={result} methods={methods} />
      <div className="picture">
        <Panes ref={panes} show={show} onClick={onClick} />
        <ViewButtons {...props} camera={camera}>
          <SaveButtons name={props.name} show={show} panes={panes} />
        </ViewButtons>
        {props.children}
      </div>
      {duration > 0 && <Timeline clock={clock} signals={signals} />}
      {curves}
    </>
  );
}
