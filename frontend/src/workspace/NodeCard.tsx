import { Waypoints, X } from "lucide-react";
import { useNode } from "../api/graphs";
import { useNeighbourhood, useRelated } from "../api/nearby";
import { useNodeResult } from "../api/runs";
import type { Neighbours, NodeResult, Result } from "../api/types";
import { formatNumber } from "../format";
import { namesOf } from "../forms/nodeLists";
import { ResultTable } from "../results/ResultTable";
import { Facts } from "../ui/Facts";
import { IconButton } from "../ui/IconButton";
import { Problem } from "../ui/Notice";
import type { Asking } from "../questions/useOpenQuestion";

interface Props {
  graphId: string;
  node: number;
  found?: { runId: string; result: Result; method: string };
  /** The form that the node can be added to. */
  asking?: Asking;
  onSelect: (node: number | null) => void;
  onNeighbourhood: () => void;
}

/** The selected node's values, its most related nodes and its neighbours. */
export function NodeCard({ graphId, node, found, asking, onSelect, onNeighbourhood }: Props) {
  const { data: detail, error } = useNode(graphId, node);
  const values = useNodeResult(found?.runId, node).data;
  // Fetched now, it opens at once.
  useNeighbourhood(graphId, node, 1, []);
  const results = found && values ? foundFacts(found.result, found.method, values, detail?.values ?? {}) : [];
  return (
    <section className="node-card stack tight" aria-label="Selected node">
      <div className="row">
        <h2 className="grow">{detail?.name}</h2>
        <IconButton icon={X} label="Clear the selection" onClick={() => onSelect(null)} />
      </div>
      <Problem error={error} />
      {detail && (
        <>
          {detail.name !== detail.label && <p className="hint">{detail.label}</p>}
          <button className="button small" onClick={onNeighbourhood}>
            <Waypoints /> Show its neighbourhood
          </button>
          {values?.reason && <ResultTable table={values.reason.table} selected={null} onSelect={onSelect} />}
          <Facts facts={[...results, ...Object.entries(detail.values)]} />
          <Related {...{ graphId, node, onSelect }} />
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

/** The leading method's values, each followed by the estimate of the method on the stage where that is another. */
function foundFacts(result: Result, method: string, found: NodeResult, known: object): [string, unknown][] {
  const [leading, staged] = [found.methods[result.leading] ?? {}, found.methods[method] ?? {}];
  return Object.entries({ ...found.values, ...staged, ...leading })
    .filter(([name]) => name in result.terms && !(name in known))
    .flatMap(([name, value]): [string, unknown][] => {
      const { label } = result.terms[name]!;
      const compared = leading !== staged && name in leading && name in staged;
      return compared
        ? [
            [label, value],
            [`${label}, by the walkers`, staged[name]],
          ]
        : [[label, value]];
    });
}

function Related({ graphId, node, onSelect }: Pick<Props, "graphId" | "node" | "onSelect">) {
  const { data: related, error } = useRelated(graphId, node);
  const best = related?.nodes[0];
  if (!best) return <Problem error={error} />;
  return (
    <>
      <h3 className="muted" title="Where a walker spends most time, if it keeps going back to this node">
        Most related{related.cut_short && " (roughly: this node reaches too far for a quick answer)"}
      </h3>
      <ul className="related" aria-label="Most related">
        {related.nodes.map(({ node, name, score }) => (
          <li key={node}>
            <button className="link clipped" title={`${name}: ${formatNumber(score)}`} onClick={() => onSelect(node)}>
              {name}
            </button>
            <span style={{ width: `${(100 * score) / best.score}%` }} />
          </li>
        ))}
      </ul>
    </>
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
        {nodes.map(({ node, name, weight }) => (
          <button
            key={node}
            className="link clipped"
            title={weight === null ? name : `${name}: weight ${formatNumber(weight)}`}
            onClick={() => onSelect(node)}
          >
            {name}
          </button>
        ))}
        {total > nodes.length && <span className="muted">and {formatNumber(total - nodes.length)} more</span>}
      </p>
    </>
  );
}
