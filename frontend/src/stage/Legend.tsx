import { type ComponentProps, useLayoutEffect, useRef } from "react";
import type { Entry } from "../player/legend";
import { legendElements } from "../player/legendElements";
import { useStable } from "../ui/useStable";

export function Legend({ entries, ...rest }: ComponentProps<"section"> & { entries: Entry[] }) {
  const element = useRef<HTMLElement>(null);
  const stable = useStable(entries);
  // Before the stage above it measures its room, which would otherwise change and have the map painted twice.
  useLayoutEffect(() => element.current!.replaceChildren(...legendElements(stable)), [stable]);
  return <section ref={element} className="legend" {...rest} />;
}
