import type { Table } from "../api/types";
import { formatValue } from "../format";
import { Section } from "../ui/Section";
import { NodeRow, type Selection } from "./NodeRow";

export function ResultTable({ table: { title, header, rows, nodes }, ...selection }: Selection & { table: Table }) {
  const kinds = header.map((_, column) => (rows.some((row) => typeof row[column] === "number") ? "number" : undefined));
  return (
    <Section title={title}>
      <div className="scroller long-table" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {header.map((label, column) => (
                <th key={column} className={kinds[column]}>
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, position) => {
              const node = nodes?.[position] ?? -1;
              const cells = row.map((cell, column) => (
                <td key={column} className={kinds[column]}>
                  {node >= 0 && column === 0 ? <button type="button">{formatValue(cell)}</button> : formatValue(cell)}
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
    </Section>
  );
}
