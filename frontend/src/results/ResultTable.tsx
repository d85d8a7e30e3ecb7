import type { Table } from "../api/types";
import { digitsAmong, formatNumber, formatValue } from "../format";
import { Section } from "../ui/Section";
import { NodeRow, type Selection } from "./NodeRow";

const MOST_ROWS_IN_FULL = 15;

export function ResultTable({ table: { title, header, rows, nodes }, ...selection }: Selection & { table: Table }) {
  const columns = header
    .map((label, at) => ({ label, at, cells: rows.map((row) => row[at]) }))
    .filter(({ cells }) => !cells.length || cells.some((cell) => cell !== null))
    .map(({ cells, ...column }) => ({
      ...column,
      kind: cells.some((cell) => typeof cell === "number") ? "number" : undefined,
      digits: digitsAmong(cells),
    }));
  const long = rows.length > MOST_ROWS_IN_FULL;
  return (
    <Section title={title}>
      <div className={`scroller result-table ${long ? "long-table" : ""}`} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ label, at, kind }) => (
                <th key={at} className={kind}>
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, position) => {
              const node = nodes?.[position] ?? -1;
              const cells = columns.map(({ at, kind, digits }) => (
                <td key={at} className={kind}>
                  {node >= 0 && at === 0 ? (
                    <button type="button">{formatValue(row[at], digits)}</button>
                  ) : (
                    formatValue(row[at], digits)
                  )}
                </td>
              ));
              return node < 0 ? (
                <tr key={position}>{cells}</tr>
              ) : (
                <NodeRow key={position} node={node} {...selection}>
                  {cells}
                </NodeRow>
              );
            })}
          </tbody>
        </table>
      </div>
      {long && <p className="hint">Scroll the table for all {formatNumber(rows.length)} rows.</p>}
    </Section>
  );
}
