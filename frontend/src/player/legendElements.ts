import { make } from "./elements";
import { Layer } from "./layer";
import type { Entry, Sign } from "./legend";
import { drawMoveSample } from "./walkers";

/** A legend as HTML, for the page and the replay. legend.css styles it. */
export function legendElements(entries: Entry[]): HTMLElement[] {
  return entries.map(({ text, heading, sign, after }) =>
    make(
      "span",
      { className: "entry" },
      ...(heading ? [make("b", { className: "clipped" }, heading)] : []),
      after ? text : "",
      ...samples(sign),
      make("span", { className: "clipped", title: after ?? text }, after ?? text),
    ),
  );
}

function samples(sign: Sign): HTMLElement[] {
  const styled = (className: string, style: Partial<CSSStyleDeclaration> = {}) => {
    const element = make("span", { className });
    Object.assign(element.style, style);
    return element;
  };
  switch (sign.kind) {
    case "none":
      return [];
    case "ramp":
      return [styled("ramp", { background: `linear-gradient(to right, ${sign.colours.join()})` })];
    case "swatch":
      return [styled("swatch", { background: sign.colour })];
    case "sizes":
      return ["4px", "8px", "12px"].map((width) => styled("swatch size", { width, height: width }));
    case "ring":
      return [styled(sign.crosshair ? "ring target" : "ring", { borderColor: sign.colour })];
    case "move": {
      const element = styled("sample");
      drawMoveSample(new Layer(element, "sample"), sign.move, sign.palette);
      return [element];
    }
  }
}
