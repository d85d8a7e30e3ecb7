import { useEffect, useRef } from "react";
import { Layer } from "../player/layer";
import type { Palette } from "../player/palette";
import { drawMoveSample } from "../player/walkers";
import type { Entry, Sign } from "./legendEntries";

export function Legend({ entries }: { entries: Entry[] }) {
  return (
    <>
      {entries.map(({ text, title, heading, sign, after }, position) => (
        <span key={position} className="entry" title={title}>
          {heading && <b className="clipped">{heading}</b>}
          {after && text}
          <Sample sign={sign} />
          <span className="clipped">{after ?? text}</span>
        </span>
      ))}
    </>
  );
}

function Sample({ sign }: { sign: Sign }) {
  switch (sign.kind) {
    case "none":
      return null;
    case "ramp":
      return <span className="ramp" style={{ background: `linear-gradient(to right, ${sign.colours.join()})` }} />;
    case "swatch":
      return <span className="swatch" style={{ background: sign.colour }} />;
    case "sizes":
      return [4, 8, 12].map((width) => <span key={width} className="swatch size" style={{ width, height: width }} />);
    case "ring":
      return <span className={`ring ${sign.crosshair ? "target" : ""}`} style={{ borderColor: sign.colour }} />;
    case "move":
      return <MoveSample {...sign} />;
  }
}

function MoveSample({ move, palette, backed }: { move: number; palette: Palette; backed: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const layer = new Layer(element.current!, "sample");
    drawMoveSample(layer, move, palette);
    return () => layer.canvas.remove();
  }, [move, palette]);
  return <span ref={element} className="sample" style={{ background: backed ? palette.rim : undefined }} />;
}
