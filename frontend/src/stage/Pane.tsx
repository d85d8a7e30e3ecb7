import { type MouseEvent, type PointerEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { Focus } from "../player/annotations";
import type { Camera } from "../player/camera";
import type { Clock } from "../player/clock";
import type { Look } from "../player/look";
import type { Picture } from "../player/picture";
import { Stage } from "../player/stage";
import { workerPainter } from "./painter";

// A press that travels farther than this was a drag of the picture.
const CLICK_PIXELS = 5;

interface Props {
  picture: Picture;
  look: Look;
  clock: Clock;
  camera: Camera;
  description: string;
  focus: Focus;
  onClick: (node: number | null) => void;
  /** While there is one, a drag draws a loop, and does not move the picture. It gets the corners: x, y, x, y, … */
  onLasso?: (corners: number[]) => void;
  /** What to say of the node under the pointer. */
  tip?: (node: number) => ReactNode;
  children?: ReactNode;
}

/** One stage, which answers to the pointer. */
export function Pane({ picture, look, clock, camera, description, focus, onClick, onLasso, tip, children }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const stage = useRef<Stage>(null);
  const [pointed, setPointed] = useState<{ picture: Picture; node: number; x: number; y: number } | null>(null);
  const [loop, setLoop] = useState<number[] | null>(null);
  const hovered = pointed?.picture === picture ? pointed.node : null;

  useEffect(() => {
    const made = (stage.current = new Stage(element.current!, picture, clock, camera, workerPainter));
    return () => made.destroy();
  }, [picture, clock, camera]);
  useEffect(() => stage.current!.show(look), [look, picture]);
  useEffect(
    () => stage.current!.setFocus({ ...focus, hovered, lasso: loop ?? focus.lasso }),
    [focus, hovered, loop, picture],
  );

  function pixelOf({ clientX, clientY }: MouseEvent): [number, number] {
    const { left, top } = element.current!.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }
  const nodeUnder = (event: MouseEvent) => stage.current!.screen?.nodeAt(...pixelOf(event)) ?? null;

  function extendLoop(event: PointerEvent, corners: number[]) {
    const point = stage.current!.screen?.pointAt(...pixelOf(event));
    if (point) setLoop([...corners, point.x, point.y]);
  }

  return (
    <div className="pane">
      <div className="stage-frame">
        <div
          ref={element}
          className={`stage ${hovered === null ? "" : "on-node"}`}
          role="img"
          aria-label={description}
          onPointerMove={(event) => {
            const node = event.buttons ? null : nodeUnder(event);
            if (node !== hovered)
              setPointed(node === null ? null : { picture, node, x: event.clientX, y: event.clientY });
          }}
          onWheel={() => setPointed(null)}
          onPointerLeave={() => setPointed(null)}
          onPointerDown={({ clientX, clientY }) => (pressed.current = { x: clientX, y: clientY })}
          onPointerUp={(event) => {
            const travel = Math.hypot(event.clientX - pressed.current.x, event.clientY - pressed.current.y);
            if (event.button === 0 && travel < CLICK_PIXELS) onClick(nodeUnder(event));
          }}
        />
        {onLasso && (
          <div
            className="lasso-cover"
            onPointerDown={(event) => {
              event.currentTarget.setPointerCapture(event.pointerId);
              extendLoop(event, []);
            }}
            onPointerMove={(event) => loop && extendLoop(event, loop)}
            onPointerUp={() => loop && loop.length >= 6 && onLasso(loop)}
            onLostPointerCapture={() => setLoop(null)}
          />
        )}
      </div>
      {children}
      {tip && pointed && hovered !== null && (
        <div
          className={`node-tip floating ${pointed.x > innerWidth / 2 ? "left" : ""}`}
          role="tooltip"
          style={{ left: pointed.x, top: pointed.y }}
        >
          {tip(hovered)}
        </div>
      )}
    </div>
  );
}
