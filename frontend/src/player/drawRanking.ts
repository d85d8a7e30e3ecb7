import { formatNumber } from "../format";
import { clamp, mix } from "../numbers";
import { checkpointAt, describeCheckpoint, MOVING_ROWS, type MovingRanking, standingsAt } from "./movingRanking";
import type { Palette } from "./palette";

const ROW_HEIGHT = 25;
const HEAD_HEIGHT = 40;
const VALUE_WIDTH = 62;
// Rows slide to their new places over so many ticks. Their bars and numbers change at once.
const SLIDING_TICKS = 1.5;

export const RANKING_WIDTH = 220;
export const RANKING_HEIGHT = HEAD_HEIGHT + (MOVING_ROWS + 1) * ROW_HEIGHT;

/** The leaders at one moment, from the pen's origin. For the report's replay and the video, which have no table. */
export function drawRanking(pen: CanvasRenderingContext2D, ranking: MovingRanking, time: number, palette: Palette) {
  const positions = [...ranking.nodes.keys()].slice(0, MOVING_ROWS);
  const checkpoint = checkpointAt(ranking, time);
  const before = standingsAt(ranking, checkpoint - 1, positions);
  const slid = clamp((time - (ranking.ticks[checkpoint] ?? 0)) / SLIDING_TICKS, 0, 1);
  const settled = checkpoint === ranking.ticks.length - 1;
  function write(text: string, x: number, y: number, colour: string, weight = 400) {
    pen.font = `${weight} 12px "Inter Variable", system-ui, sans-serif`;
    const room = x || RANKING_WIDTH - (y > HEAD_HEIGHT && y < RANKING_HEIGHT - ROW_HEIGHT ? VALUE_WIDTH : 0);
    const letters = [...text].slice(0, 60);
    while (pen.measureText(letters.join("")).width > room) letters.splice(-2, 2, "…");
    Object.assign(pen, { fillStyle: colour, textAlign: x ? "right" : "left", textBaseline: "alphabetic" });
    pen.fillText(letters.join(""), x, y);
  }

  pen.save();
  write(ranking.label, 0, 13, palette.ink, 600);
  write(describeCheckpoint(ranking, checkpoint), 0, 29, palette.muted);
  standingsAt(ranking, checkpoint, positions).forEach(({ place, estimate, bar, counted, mark }, row) => {
    const y = HEAD_HEIGHT + 12 + ROW_HEIGHT * mix(before[row]!.place, place, settled ? 1 : slid);
    write(ranking.names[row]!, 0, y, palette.ink);
    write(formatNumber(estimate), RANKING_WIDTH, y, palette.muted);
    pen.fillStyle = `${palette.accent}45`;
    pen.fillRect(0, y + 4, bar * RANKING_WIDTH, 5);
    pen.fillStyle = palette.accent;
    pen.fillRect(0, y + 4, counted * RANKING_WIDTH, 5);
    pen.fillStyle = palette.ink;
    if (mark !== null) pen.fillRect(mark * RANKING_WIDTH - 1, y + 2, 2, 9);
  });
  if (ranking.exact) write("The upright line is the exact value.", 0, RANKING_HEIGHT - 8, palette.muted);
  pen.restore();
}
