import { type ReactNode, useMemo, useState } from "react";
import { NO_FOCUS } from "../player/annotations";
import { Camera } from "../player/camera";
import { Clock } from "../player/clock";
import { makeLook } from "../player/look";
import { makePicture } from "../player/picture";
import type { Column, Drawing } from "../player/scene";
import { usePalette } from "../theme";
import { useStable } from "../ui/useStable";
import { Pane } from "./Pane";

interface Props {
  drawing: Drawing;
  description: string;
  /** Colours the nodes. */
  column?: Column;
  selected: number | null;
  /** Get a ring and a label. */
  marked: number[];
  onClick: (node: number | null) => void;
  tip?: (node: number) => ReactNode;
  camera?: Camera;
}

/** Any graph that has places of its own, apart from the map. Its nodes are numbered as in `drawing`. */
export function SmallGraph({ drawing, column, selected, marked, camera, ...rest }: Props) {
  const palette = usePalette();
  const [own] = useState(() => ({ clock: new Clock(), camera: new Camera() }));
  const [stable, nodes] = useStable([drawing, marked] as const);
  const picture = useMemo(() => makePicture(stable), [stable]);
  const look = useMemo(
    () => makeLook(picture, palette, { column, role: "chosen", marks: [{ role: "source", label: "", nodes }] }),
    [picture, palette, column, nodes],
  );
  const focus = useMemo(() => ({ ...NO_FOCUS, selected }), [selected]);
  return <Pane {...rest} {...{ picture, look, focus }} clock={own.clock} camera={camera ?? own.camera} />;
}
