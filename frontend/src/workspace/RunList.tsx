import { useState } from "react";
import { Link, useLocation } from "wouter";
import { graphAddress, runAddress } from "../addresses";
import { deleteRun, renameRun, useRuns } from "../api/runs";
import type { Graph, Run } from "../api/types";
import { formatMoment, formatSetting } from "../format";
import { ItemActions } from "../ui/ItemActions";
import { Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { ShowMore } from "../ui/ShowMore";
import { type Entry, entryOf } from "../questions/useOpenQuestion";

const FIRST_SHOWN = 20;

export function RunList({ graph, entries, current }: { graph: Graph; entries: Entry[]; current: Run | undefined }) {
  const [, navigate] = useLocation();
  const [limit, setLimit] = useState(FIRST_SHOWN);
  const { data: list, error } = useRuns(graph.id, limit);
  if (!list?.count) return <Problem error={error} />;

  async function remove(run: Run) {
    await deleteRun(run.id);
    if (run.id === current?.id) navigate(graphAddress(graph.id), { replace: true });
  }

  return (
    <Section title="Runs on this graph" className="run-list">
      <ul className="runs">
        {list.results.map((listed) => {
          const run = listed.id === current?.id ? current : listed;
          const name = run.name || (entryOf(entries, run)?.question.text ?? run.analysis);
          const details = describeRun(run, graph);
          return (
            <li key={run.id}>
              <Link
                href={runAddress(run)}
                className="grow"
                aria-current={run === current ? "page" : undefined}
                title={[name, details, run.answer].join("\n")}
              >
                <span className="clipped">{name}</span>
                <span className="clipped hint">{details}</span>
              </Link>
              <ItemActions
                name={name}
                loss="The run goes, with its reports."
                rename={(text) => renameRun(run.id, text)}
                remove={() => remove(run)}
              />
            </li>
          );
        })}
      </ul>
      <ShowMore list={list} onLimit={setLimit} />
    </Section>
  );
}

/** What tells a run from the others. */
function describeRun(run: Run, graph: Graph): string {
  return [
    run.status !== "done" && run.status,
    run.graph !== graph.id && "another reading",
    ...Object.entries(run.given).map(([name, value]) => `${name} ${formatSetting(value)}`),
    formatMoment(run.created),
  ]
    .filter(Boolean)
    .join(" · ");
}
