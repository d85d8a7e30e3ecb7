import type { RankingPage } from "../api/types";
import { digitsAmong, digitsBetween, formatNumber, NO_VALUE } from "../format";
import type { Standing } from "../player/movingRanking";
import { Estimate } from "../ui/Estimate";
import { arePaired, type fittingColumns } from "./columns";
import { NodeRow, type Selection } from "./NodeRow";
import type { useMovingRanking } from "./useMovingRanking";

interface Props extends Selection {
  page: RankingPage;
  position: number;
  columns: ReturnType<typeof fittingColumns>["columns"];
  moving: ReturnType<typeof useMovingRanking>;
}

/** A moving row only slides on the screen, so a screen reader and the Tab key always meet the final order. */
export function RankingRow({ page, position, columns, moving, ...selection }: Props) {
  const { node, label, name, rank, too_close, cells } = page.rows[position]!;
  const standing = moving?.standings[position];
  // An exact value gets as many digits as the estimate that it is compared with.
  const digitsOf = (column: number) =>
    Math.max(
      digitsAmong(page.rows.map((row) => row.cells[column]!.value)),
      ...cells
        .filter((_, at) => at === column || arePaired(page.columns, at, column))
        .map(({ low, high }) => digitsBetween(low, high)),
    );
  return (
    <NodeRow node={node} {...selection} style={standing && { translate: `0 ${100 * (standing.place - position)}%` }}>
      <td className="rank">
        {formatNumber(rank)}
        {too_close && <span title="Too close to call"> ≈</span>}
        {standing && <Bar {...standing} />}
      </td>
      <th scope="row">
        <button type="button" className="clipped" title={name === label ? name : `${name} (${label})`}>
          {name}
        </button>
      </th>
      {columns.map(({ kind, at, under }) =>
        kind === "number" ? (
          <td key={at} className="number">
            {standing && at === moving.column && !moving.settled ? (
              <>
                {formatNumber(standing.estimate, digitsOf(at))}
                <span className="interval">so far</span>
              </>
            ) : (
              <Estimate {...cells[at]!} digits={digitsOf(at)} />
            )}
          </td>
        ) : (
          <td key={at} className="text clipped" title={cells[at]!.text ?? undefined}>
            {cells[at]!.text ?? NO_VALUE}
            {under && cells[under.at]!.text !== cells[at]!.text && (
              <span className="interval clipped">
                {under.source}: {cells[under.at]!.text ?? NO_VALUE}
              </span>
            )}
          </td>
        ),
      )}
    </NodeRow>
  );
}

function Bar({ bar, counted, mark }: Standing) {
  return (
    <span className="standing" aria-hidden>
      <span style={{ width: `${100 * bar}%` }} />
      <span className="counted" style={{ width: `${100 * counted}%` }} />
      {mark !== null && <span className="exact" style={{ left: `${100 * mark}%` }} />}
    </span>
  );
}
