import type { SceneTrace } from "../api/types";
import { formatNumber } from "../format";
import type { Focus } from "../player/annotations";
import type { Camera } from "../player/camera";
import type { Clock } from "../player/clock";
import type { Size } from "../player/layer";
import type { Look } from "../player/look";
import type { MovingRanking } from "../player/movingRanking";
import { lastAtMost } from "../numbers";
import type { Picture } from "../player/picture";
import { stops } from "../player/tracks";

/** What one pane shows. */
export interface PaneState {
  look: Look;
  method: string | null;
  /** The method's colour on the charts, where several are on show. */
  colour: string | null;
  trace: SceneTrace | null;
}

/** All that is on show, for the page and for a saved picture of it. */
export interface StageState {
  picture: Picture;
  views: PaneState[];
  clock: Clock;
  camera: Camera;
  focus: Focus;
  /** Of the first pane's method. The page has it in the table, and a saved picture beside the panes. */
  ranking: MovingRanking | null;
  /** What else the viewer should know about the picture. */
  remarks: string[];
}

/** Which walkers these are. In a race, what holds for the first method is said once, and exceptions by name. */
export function captionsOf({ views, remarks }: StageState): string[] {
  const usual = views.find(({ trace }) => trace)?.trace?.caption;
  const others = views.map(({ method, trace }) => trace && trace.caption !== usual && `${method}: ${trace.caption}`);
  return [usual, ...others, ...remarks].filter((each) => typeof each === "string");
}

/** How a racer stands at a time. Walkers that set out in turns have nothing to tell. */
export function standing(trace: SceneTrace | null, time: number): string {
  if (!trace || trace.starts.some((start) => start > 0)) return "";
  const [stopped, walkers] = [lastAtMost(stops(trace), time) + 1, trace.starts.length];
  if (stopped === walkers) return `stopped by move ${formatNumber(trace.duration)}`;
  return stopped ? `${formatNumber(stopped)} of ${formatNumber(walkers)} stopped` : "";
}

/** The number of columns at which each of so many panes draws the picture largest. */
export function bestColumns(panes: number, { width, height }: Size, { box }: Pick<Picture, "box">): number {
  const scale = (columns: number) =>
    Math.min(width / columns / (box.right - box.left), height / Math.ceil(panes / columns) / (box.top - box.bottom));
  // Side by side wins a near tie.
  const counts = Array.from({ length: panes }, (_, position) => panes - position);
  return counts.reduce((best, columns) => (scale(columns) > 1.15 * scale(best) ? columns : best));
}
