import { useMutation } from "@tanstack/react-query";
import { Lasso, ScanSearch, SquareDashed, X } from "lucide-react";
import { useLocation } from "wouter";
import { graphAddress } from "../addresses";
import type { ColumnScope } from "../api/maps";
import { graphOfSelection, selectedLabels, selectionUrl, useHistogram } from "../api/selections";
import { shareKey } from "../api/sharing";
import type { ColumnHeading } from "../api/types";
import { counted, formatNumber } from "../format";
import { Downloads } from "../ui/Downloads";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import { CategoryFilter } from "./CategoryFilter";
import { type ColumnCondition, type Condition, writeConditions } from "./conditions";
import { RangeFilter } from "./RangeFilter";

// A form holds its list of nodes by name, and would crawl with more.
const MOST_FOR_A_QUESTION = 20_000;

/** A list of nodes in the open question's form. */
export interface NodeList {
  label: string;
  fill: (labels: string[]) => void;
}

interface Props {
  scope: ColumnScope;
  columns: ColumnHeading[];
  conditions: Condition[];
  onChange: (conditions: Condition[]) => void;
  /** How many nodes meet the conditions, and how many the graph has. */
  count?: number;
  total: number;
  error: Error | null;
  /** Null while the places may still change. */
  lasso: { drawing: boolean; toggle: () => void; takeView: () => void } | null;
  nodeLists: NodeList[];
  onZoom: () => void;
}

export function SelectionPanel(props: Props) {
  const { scope, columns, conditions, onChange, count, total, error, lasso } = props;
  const unused = columns.filter(({ name }) => !conditions.some((each) => "column" in each && each.column === name));
  const replace = (position: number, ...others: Condition[]) => onChange(conditions.toSpliced(position, 1, ...others));
  return (
    <section className="selection-panel" aria-label="Filter and select">
      <div className="stack tight">
        <select
          aria-label="Add a filter"
          value=""
          onChange={({ target }) => onChange([...conditions, { column: unused[Number(target.value)]!.name }])}
        >
          <option value="" disabled>
            Add a filter…
          </option>
          {unused.map(({ name, label }, position) => (
            <option key={name} value={position}>
              {label}
            </option>
          ))}
        </select>
        {lasso ? (
          <div className="row wrap">
            <button
              className="button small"
              aria-pressed={lasso.drawing}
              title="Drag a loop round some nodes"
              onClick={lasso.toggle}
            >
              <Lasso /> Lasso
            </button>
            <button className="button small" title="Select the nodes that are in view" onClick={lasso.takeView}>
              <SquareDashed /> All in view
            </button>
          </div>
        ) : (
          <p className="hint">The lasso comes once the map is finished.</p>
        )}
      </div>
      <div className="stack filters">
        {conditions.map((condition, position) => {
          const column = "column" in condition ? condition.column : null;
          const label =
            column === null ? "Inside the lasso" : (columns.find(({ name }) => name === column)?.label ?? column);
          return (
            <div key={JSON.stringify(column)} className="stack tight" role="group" aria-label={label}>
              <div className="row">
                <h2 className="clipped grow">{label}</h2>
                <IconButton icon={X} label={`Remove the filter: ${label}`} onClick={() => replace(position)} />
              </div>
              {"column" in condition && (
                <ColumnFilter {...{ scope, label, condition }} onChange={(changed) => replace(position, changed)} />
              )}
            </div>
          );
        })}
        {!conditions.length && (
          <p className="hint">Choose nodes by their values or their place. The rest fade, and leave the ranking.</p>
        )}
      </div>
      <Problem error={error} />
      {count !== undefined && (
        <div className="stack tight">
          <div className="row">
            <b className="grow" role="status">
              {formatNumber(count)} of {counted(total, "node")}
            </b>
            <IconButton icon={ScanSearch} label="Zoom to the selection" disabled={!count} onClick={props.onZoom} />
            <IconButton icon={X} label="Remove all filters" onClick={() => onChange([])} />
          </div>
          {count > 0 && <Uses {...props} count={count} where={writeConditions(conditions)!} />}
        </div>
      )}
    </section>
  );
}

interface FilterProps {
  scope: ColumnScope;
  label: string;
  condition: ColumnCondition;
  onChange: (condition: ColumnCondition) => void;
}

function ColumnFilter({ scope, label, condition, onChange }: FilterProps) {
  const { column, low, high, categories = [] } = condition;
  const { data: histogram } = useHistogram(scope, column);
  if (!histogram) return null;
  return histogram.categorical ? (
    <CategoryFilter
      histogram={histogram}
      chosen={categories}
      onChange={(chosen) => onChange({ column, categories: chosen.length ? chosen : undefined })}
    />
  ) : (
    <RangeFilter {...{ label, histogram }} range={{ low, high }} onChange={(range) => onChange({ column, ...range })} />
  );
}

/** What a selection can become. */
function Uses({ scope, where, count, nodeLists }: Props & { where: string; count: number }) {
  const [, navigate] = useLocation();
  const filling = useMutation({ mutationFn: async ({ fill }: NodeList) => fill(await selectedLabels(scope, where)) });
  const making = useMutation({
    mutationFn: () => graphOfSelection(scope, where),
    onSuccess: ({ id }) => navigate(graphAddress(id)),
  });
  const tooMany = count > MOST_FOR_A_QUESTION;
  return (
    <>
      {nodeLists.map((list) => (
        <button key={list.label} className="button small" disabled={tooMany} onClick={() => filling.mutate(list)}>
          Use as “{list.label}”
        </button>
      ))}
      {!shareKey && (!nodeLists.length || tooMany) && (
        <p className="hint">
          {tooMany
            ? `A question takes up to ${counted(MOST_FOR_A_QUESTION, "node")} from here.`
            : "To ask about these nodes, open a question that takes a list of nodes."}
        </p>
      )}
      <Downloads
        offers={[{ label: "CSV", url: selectionUrl(scope, where), help: "These nodes, with all their values" }]}
      >
        {!shareKey && (
          <button
            className="button small"
            title="A graph of these nodes and the edges between them"
            disabled={making.isPending}
            onClick={() => making.mutate()}
          >
            New graph
          </button>
        )}
      </Downloads>
      <Problem error={filling.error ?? making.error} />
    </>
  );
}
