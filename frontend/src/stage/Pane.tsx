import { type MouseEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { Camera } from "../player/camera";
import type { Clock } from "../player/clock";
import type { Look } from "../player/look";
import type { Picture } from "../player/picture";
import { Stage } from "../player/stage";
import { bestGround } from "./sigmaGround";

// A press that travels farther than this was a drag of the picture.
const CLICK_PIXELS = 5;

interface Props {
  picture: Picture;
  look: Look;
  clock: Clock;
  camera: Camera;
  /** How many panes are on show. */
  panes: number;
  description: string;
  /** In drawn numbering. */
  selected: number | null;
  picked: number[];
  onClick: (node: number | null) => void;
  /** What to say of the node under the pointer. */
  tip: (node: number) => ReactNode;
  children?: ReactNode;
}

/** One stage, which answers to the pointer. */
export function Pane(props: Props) {
  const { picture, look, clock, camera, description, selected, picked, onClick, tip, children } = props;
  const ground = bestGround(props.panes);
  const element = useRef<HTMLDivElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const stage = useRef<Stage>(null);
  const [pointed, setPointed] = useState<{ picture: Picture; node: number; x: number; y: number } | null>(null);
  const hovered = pointed?.picture === picture ? pointed.node : null;

  useEffect(() => {
    const made = (stage.current = new Stage(element.current!, picture, clock, camera, ground));
    return () => made.destroy();
  }, [picture, clock, camera, ground]);
  useEffect(() => stage.current!.show(look), [look, picture, ground]);
  useEffect(() => stage.current!.setFocus({ hovered, selected, picked }), [hovered, selected, picked, picture, ground]);

  function nodeUnder({ clientX, clientY }: MouseEvent): number | null {
    const { left, top } = element.current!.getBoundingClientRect();
    return stage.current!.nodeAt(clientX - left, clientY - top);
  }

  return (
    <div className="pane">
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
      {children}
      {pointed && hovered !== null && (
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
