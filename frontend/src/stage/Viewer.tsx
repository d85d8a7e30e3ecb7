import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Result, Scene } from "../api/types";
import { Curves } from "../charts/Curves";
import { Camera } from "../player/camera";
import { Clock } from "../player/clock";
import { makeLook } from "../player/look";
import { makePicture } from "../player/picture";
import { prefersCalm, usePalette } from "../theme";
import type { Addressed, Readdress } from "../workspace/useAddressed";
import { Pane } from "./Pane";
import { drawnNode, hasOnlyCurves, showingOf, shownMethods } from "./showing";
import { Timeline } from "./Timeline";
import { Toolbar } from "./Toolbar";
import { useShortcuts } from "./useShortcuts";
import { useStable } from "./useStable";
import { ViewButtons } from "./ViewButtons";

interface Props {
  scene: Scene;
  found?: { runId: string; result: Result };
  /** The cutoff's control, once the viewer has moved it. */
  threshold: number | null;
  addressed: Addressed;
  readdress: Readdress;
  /** The labels in the form's lists of nodes. While there is an `onPick`, clicks go to it. */
  picked: string[];
  onPick?: (label: string) => void;
  onEscape: () => void;
  presenting: boolean;
  onPresenting: (presenting: boolean) => void;
  /** Floats above the picture. */
  children: ReactNode;
}

/** One or two panes on one clock and one camera, with the timeline and the curves below. */
export function Viewer(props: Props) {
  const { scene, found, threshold, addressed, readdress, onPick } = props;
  const palette = usePalette();
  const [clock] = useState(() => new Clock());
  const [camera] = useState(() => new Camera());
  const { nodes, edges, directed, backdrop } = scene;
  const drawing = useStable(useMemo(() => ({ nodes, edges, directed, backdrop }), [nodes, edges, directed, backdrop]));
  const picture = useMemo(() => makePicture(drawing), [drawing]);
  const result = found?.result;
  const methods = useStable(result ? shownMethods(result, addressed.method, addressed.versus) : []);
  const looks = useMemo(
    () =>
      (methods.length ? methods : [null]).map((method) =>
        makeLook(picture, palette, showingOf(scene, result?.display ?? null, method, addressed.colour, threshold)),
      ),
    [picture, palette, scene, result?.display, methods, addressed.colour, threshold],
  );
  const traces = methods.map((method) => scene.methods.find(({ name }) => name === method)?.trace);
  const duration = Math.max(0, ...traces.map((trace) => trace?.duration ?? 0));
  const pickedLabels = useStable(props.picked);
  const picked = useMemo(() => {
    const labels = new Set(pickedLabels);
    return [...picture.labels.keys()].filter((node) => labels.has(picture.labels[node]!));
  }, [pickedLabels, picture]);
  const selected = drawnNode(scene, addressed.node);
  const clicked = useRef<number>(null);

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
    if (!onPick) readdress({ node: node === null ? null : scene.nodes.index[node]! });
    else if (node !== null) onPick(picture.labels[node]!);
  }

  const curves = result && <Curves result={result} clock={clock} methods={methods} />;
  if (result && hasOnlyCurves(result, scene) && !onPick) return curves;
  return (
    <>
      <Toolbar {...props} result={result} methods={methods} />
      <div className="picture">
        <div className="panes" role="group" aria-label="Picture" tabIndex={0}>
          {looks.map((look, position) => (
            <Pane
              key={position}
              {...{ picture, look, clock, camera, selected, picked, onClick }}
              description={`The graph: ${scene.caption}`}
            >
              <div className="caption">
                {looks.length > 1 && <h2>{methods[position]}</h2>}
                {traces[position] && <p>{traces[position].caption}</p>}
                {position === 0 && !scene.whole && <p>Drawn: {scene.caption}</p>}
              </div>
            </Pane>
          ))}
        </div>
        <ViewButtons {...props} camera={camera} />
        {props.children}
      </div>
      {duration > 0 && <Timeline clock={clock} signals={traces.flatMap((trace) => trace?.signal ?? [])} />}
      {curves}
    </>
  );
}
