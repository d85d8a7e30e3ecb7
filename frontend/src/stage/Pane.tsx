import { type MouseEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { Camera } from "../player/camera";
import type { Clock } from "../player/clock";
import type { Look } from "../player/look";
import type { Picture } from "../player/picture";
import { Stage } from "../player/stage";
import { Legend } from "./Legend";
import { bestGround } from "./sigmaGround";

// A press that travels farther than this was a drag of the picture.
const CLICK_PIXELS = 5;

interface Props {
  picture: Picture;
  look: Look;
  clock: Clock;
  camera: Camera;
  description: string;
  /** In drawn numbering. */
  selected: number | null;
  picked: number[];
  onClick: (node: number | null) => void;
  children?: ReactNode;
}

/** One stage, with its legend. */
export function Pane({ picture, look, clock, camera, description, selected, picked, onClick, children }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  const stage = useRef<Stage>(null);
  const [pointed, setPointed] = useState<{ picture: Picture; node: number } | null>(null);
  const hovered = pointed?.picture === picture ? pointed.node : null;

  useEffect(() => {
    const made = (stage.current = new Stage(element.current!, picture, clock, camera, bestGround()));
    return () => made.destroy();
  }, [picture, clock, camera]);
  useEffect(() => stage.current!.show(look), [look, picture]);
  useEffect(() => stage.current!.setFocus({ hovered, selected, picked }), [hovered, selected, picked, picture]);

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
          if (node !== hovered) setPointed(node === null ? null : { picture, node });
        }}
        onPointerLeave={() => setPointed(null)}
        onPointerDown={({ clientX, clientY }) => (pressed.current = { x: clientX, y: clientY })}
        onPointerUp={(event) => {
          const travel = Math.hypot(event.clientX - pressed.current.x, event.clientY - pressed.current.y);
          if (event.button === 0 && travel < CLICK_PIXELS) onClick(nodeUnder(event));
        }}
      />
      {children}
      <Legend look={look} clock={clock} />
    </div>
  );
}
