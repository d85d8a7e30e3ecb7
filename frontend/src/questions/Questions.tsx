import { ChevronRight } from "lucide-react";
import { useObstacles } from "../api/graphs";
import type { Graph, Run } from "../api/types";
import { Section } from "../ui/Section";
import { QuestionForm } from "./QuestionForm";
import { type Asking, type Entry, entryOf } from "./useOpenQuestion";

interface Props {
  graph: Graph;
  entries: Entry[];
  asking: Asking;
  run: Run | undefined;
}

export function Questions({ graph, entries, asking, run }: Props) {
  const fits = useObstacles(graph.id).data ?? [];
  return (
    <Section title="Ask a question" className="questions">
      <ul>
        {entries.map((entry) => {
          const { key, analysis, question } = entry;
          const obstacle = fits.find(
            (fit) => fit.analysis === analysis.name && fit.question === question.name,
          )?.obstacle;
          const open = asking.open === entry;
          const ownRun = run && entryOf(entries, run) === entry ? run : undefined;
          return (
            <li
              key={key}
              ref={open ? scrollIntoView : undefined}
              className={`question ${open ? "open" : ""} ${obstacle ? "unsuited" : ""}`}
            >
              <button
                type="button"
                aria-expanded={open}
                title={obstacle ?? undefined}
                onClick={() => asking.choose(open ? undefined : entry)}
              >
                <ChevronRight />
                <span>
                  {question.text} <small>{analysis.name}</small>
                </span>
              </button>
              {open && (
                <QuestionForm
                  key={run?.id}
                  graph={graph}
                  entry={entry}
                  asking={asking}
                  run={ownRun}
                  obstacle={obstacle}
                />
              )}
            </li>
          );
        })}
      </ul>
    </Section>
  );
}

function scrollIntoView(element: HTMLElement | null): void {
  // Where the panels are stacked, this would scroll the picture away.
  if (element && document.documentElement.scrollHeight <= innerHeight) element.scrollIntoView({ block: "nearest" });
}
