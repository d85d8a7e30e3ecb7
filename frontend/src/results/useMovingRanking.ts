import { useState } from "react";
import type { RankingPage } from "../api/types";
import type { Clock } from "../player/clock";
import { checkpointAt, describeCheckpoint, type MovingRanking, standingsAt } from "../player/movingRanking";
import { useClock } from "../stage/useClock";

/** The method on the stage, what it recorded, and the clock that plays it. */
export interface Recorded {
  method: string;
  ranking: MovingRanking | null;
  clock: Clock;
}

/** How the page's rows stand by the clock. Null unless they are in the order of rank, and were all recorded. */
export function useMovingRanking(page: RankingPage | undefined, { method, ranking, clock }: Recorded) {
  const [following, setFollowing] = useState(true);
  const last = (ranking?.ticks.length ?? 0) - 1;
  const reached = useClock(clock, ({ time, finished }) => (ranking && !finished ? checkpointAt(ranking, time) : last));
  if (!ranking || !page?.rows.length || page.sort !== "rank" || page.descending || page.offset > 0) return null;
  const positions = page.rows.map(({ node }) => ranking.nodes.indexOf(node));
  const column =
    page.method === method ? 0 : page.columns.findIndex(({ key }) => key === `${method}.${page.columns[0]!.key}`);
  if (positions.includes(-1) || column < 0) return null;
  const checkpoint = following ? reached : last;
  return {
    /** The position of the cells that hold the walkers' estimate. */
    column,
    standings: standingsAt(ranking, checkpoint, positions),
    caption: describeCheckpoint(ranking, checkpoint),
    settled: checkpoint === last,
    /** Switches between the clock's moment and the end, while those differ. */
    toggle: reached < last ? () => setFollowing(!following) : null,
  };
}
