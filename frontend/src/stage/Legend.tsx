import { type ComponentProps, useEffect, useRef } from "react";
import type { Entry } from "../player/legend";
import { legendElements } from "../player/legendElements";
import { useStable } from "../ui/useStable";

export function Legend({ entries, ...rest }: ComponentProps<"section"> & { entries: Entry[] }) {
  const element = useRef<HTMLElement>(null);
  const stable = useStable(entries);
  useEffect(() => element.current!.replaceChildren(...legendElements(stable)), [stable]);
  return <section ref={element} className="legend" {...rest} />;
}
