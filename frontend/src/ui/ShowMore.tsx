import { formatNumber } from "../format";

interface Props {
  list: { count: number; results: unknown[] };
  onLimit: (limit: number) => void;
}

/** The foot of a list that the server has more of. */
export function ShowMore({ list: { count, results }, onLimit }: Props) {
  if (results.length >= count) return null;
  return (
    <button type="button" className="button small" onClick={() => onLimit(2 * results.length)}>
      Show more ({formatNumber(count - results.length)} older)
    </button>
  );
}
