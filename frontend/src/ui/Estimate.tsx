import { digitsBetween, formatNumber } from "../format";

interface Props {
  value: number | null;
  low?: number | null;
  high?: number | null;
  /** The fewest significant digits. A narrow interval gets more. */
  digits: number;
}

/** A number, with its 95% interval below it where it has one. */
export function Estimate({ value, low, high, digits: fewest }: Props) {
  const digits = Math.max(fewest, digitsBetween(low, high));
  return (
    <>
      {formatNumber(value, digits)}
      {low != null && high != null && low !== high && (
        <span className="interval" title="95% interval">
          {formatNumber(low, digits)} to {formatNumber(high, digits)}
        </span>
      )}
    </>
  );
}
