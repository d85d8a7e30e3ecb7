import { useState } from "react";
import { Link } from "wouter";
import { graphAddress } from "../addresses";
import { useGraphs } from "../api/graphs";
import { formatMoment } from "../format";
import { describeGraph } from "../graph/describe";
import { GraphActions } from "../graph/GraphActions";
import { Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { ShowMore } from "../ui/ShowMore";

// Few enough to leave the examples in sight.
const FIRST_SHOWN = 5;

export function StoredGraphs() {
  const [limit, setLimit] = useState(FIRST_SHOWN);
  const { data: list, error } = useGraphs(limit);
  if (!list?.count) return <Problem error={error} />;
  return (
    <Section title="Your graphs">
      <ul className="card stored">
        {list.results.map((graph) => (
          <li key={graph.id} className="row">
            <Link href={graphAddress(graph.id)} className="clipped">
              {graph.name}
            </Link>
            <span className="hint">{describeGraph(graph)}</span>
            <time className="hint">{formatMoment(graph.created)}</time>
            <GraphActions graph={graph} />
          </li>
        ))}
      </ul>
      <ShowMore list={list} onLimit={setLimit} />
    </Section>
  );
}
