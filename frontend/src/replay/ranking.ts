import { drawRanking, RANKING_HEIGHT, RANKING_WIDTH } from "../player/drawRanking";
import { make } from "../player/elements";
import { Layer } from "../player/layer";
import {
  checkpointAt,
  describeCheckpoint,
  MOVING_ROWS,
  type MovingRanking,
  standingsAt,
} from "../player/movingRanking";
import { LIGHT } from "../player/palette";

/** The leaders beside the replay. `show` draws a moment, or hides them if there is no ranking. */
export function rankingBoard() {
  const element = make("div", { className: "leaders", role: "img", hidden: true });
  Object.assign(element.style, { width: `${RANKING_WIDTH}px`, height: `${RANKING_HEIGHT}px` });
  const layer = new Layer(element, "ranking");

  function show(ranking: MovingRanking | null | undefined, time: number): void {
    element.hidden = !ranking;
    if (!ranking) return;
    drawRanking(layer.clear({ width: RANKING_WIDTH, height: RANKING_HEIGHT }), ranking, time, LIGHT);
    const [checkpoint, names] = [checkpointAt(ranking, time), ranking.names.slice(0, MOVING_ROWS)];
    const inOrder: string[] = [];
    standingsAt(ranking, checkpoint, [...names.keys()]).forEach(({ place }, row) => (inOrder[place] = names[row]!));
    element.ariaLabel = `The ranking. ${describeCheckpoint(ranking, checkpoint)}: ${inOrder.join(", ")}`;
  }
  return { element, show };
}
