import type { Key } from "../player/colouring";
import { Layer } from "../player/layer";
import type { Look } from "../player/look";
import { moveStyle } from "../player/moves";
import { movesIn } from "../player/tracks";
import { drawMoveSample } from "../player/walkers";
import { brief, make } from "./elements";

const MOST_CATEGORIES = 12;

/** What the lines and the colours on the stage mean, while the walk is under way or once it is over. */
export function legendEntries(look: Look, walking: boolean, overBackdrop: boolean): HTMLElement[] {
  const moves = (look.trace ? movesIn(look.trace) : []).map((move) => {
    const sample = make("span", { className: overBackdrop ? "sample over-backdrop" : "sample" });
    drawMoveSample(new Layer(sample, "sample"), move, look.palette);
    return make("span", {}, sample, moveStyle(move).label);
  });
  if (look.colouring && !(walking && look.heat === "fill")) return [...moves, ...keyEntries(look.colouring.key)];
  return [...moves, make("span", {}, "Visits so far: few", ramp(look.palette.ramp), "many")];
}

function keyEntries(key: Key): HTMLElement[] {
  if (key.kind === "ramp") {
    const high = brief(key.high) + (key.log ? " (log scale)" : "");
    return [make("span", {}, `${key.label}: ${brief(key.low)}`, ramp(key.ramp), high)];
  }
  const entries = key.entries
    .slice(0, MOST_CATEGORIES)
    .map(({ name, colour }) => make("span", {}, swatch("dot", colour), name));
  const hidden = key.entries.length - entries.length;
  return hidden ? [...entries, make("span", {}, `and ${hidden.toLocaleString("en")} more`)] : entries;
}

function ramp(colours: string[]): HTMLElement {
  return swatch("ramp", `linear-gradient(to right, ${colours.join(",")})`);
}

function swatch(className: string, background: string): HTMLElement {
  const element = make("span", { className });
  element.style.background = background;
  return element;
}
