import { X } from "lucide-react";
import { useNode } from "../api/graphs";
import { useNodeResult } from "../api/runs";
import type { Neighbours, Result } from "../api/types";
import { formatNumber } from "../format";
import { namesOf } from "../forms/nodeLists";
import { Facts } from "../ui/Facts";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import type { Asking } from "../questions/useOpenQuestion";

interface Props {
  graphId: string;
  node: number;
  drawn: boolean;
  found?: { runId: string; result: Result; method: string };
  /** The form that the node can be added to. */
  asking?: Asking;
  onSelect: (node: number | null) => void;
}

/** The selected node's values and neighbours. */
export function NodeCard({ graphId, node, drawn, found, asking, onSelect }: Props) {
  const { data: detail, error } = useNode(graphId, node);
  const values = useNodeResult(found?.runId, node).data;
  const terms = found?.result.terms ?? {};
  const results = Object.entries({ ...values?.values, ...(found && values?.methods[found.method]) })
    .filter(([name]) => name in terms && !(detail && name in detail.values))
    .map(([name, value]): [string, unknown] => [terms[name]!.label, value]);
  return (
    <section className="node-card stack tight" aria-label="Selected node">
      <div className="row">
        <h2 className="grow">{detail?.label}</h2>
        <IconButton icon={X} label="Clear the selection" onClick={() => onSelect(null)} />
      </div>
      <Problem error={error} />
      {detail && (
        <>
          {!drawn && <p className="hint">This node is outside the part that is drawn.</p>}
          <Facts facts={[...results, ...Object.entries(detail.values)]} />
          <NodeLinks
            title={detail.incoming ? "Leads to" : "Neighbours"}
            neighbours={detail.neighbours}
            onSelect={onSelect}
          />
          {detail.incoming && <NodeLinks title="Reached from" neighbours={detail.incoming} onSelect={onSelect} />}
          {asking?.nodeLists.map(({ name, label }) => (
            <button key={name} className="button small" onClick={() => asking.toggleNode(name, detail.label)}>
              {namesOf(asking.values[name]).includes(detail.label) ? "Remove from" : "Add to"} “{label}”
            </button>
          ))}
        </>
      )}
    </section>
  );
}

function NodeLinks({
  title,
  neighbours: { total, nodes },
  onSelect,
}: {
  title: string;
  neighbours: Neighbours;
  onSelect: Props["onSelect"];
}) {
  return (
    <>
      <Facts facts={[[title, total]]} />
      <p className="node-links">
        {nodes.map(({ node, label, weight }) => (
          <button
            key={node}
            className="link clipped"
            title={weight === null ? label : `${label}: weight ${formatNumber(weight)}`}
            onClick={() => onSelect(node)}
          >
            {label}
          </button>
        ))}
        {total > nodes.length && <span className="muted">and {formatNumber(total - nodes.length)} more</span>}
      </p>
    </>
  );
}
