import { useMutation } from "@tanstack/react-query";
import { ChevronRight, Play } from "lucide-react";
import { useLocation } from "wouter";
import { runAddress } from "../addresses";
import { ApiError, failureOf } from "../api/client";
import { useObstacles } from "../api/graphs";
import { startRun } from "../api/runs";
import type { Graph, Run } from "../api/types";
import { Fields } from "../forms/Fields";
import { firstMissing, submitted } from "../forms/values";
import { Notice } from "../ui/Notice";
import { Section } from "../ui/Section";
import { type Asking, type Entry, entryOf } from "./useAsking";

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
                {question.text}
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

function QuestionForm({
  graph,
  entry,
  asking,
  run,
  obstacle,
}: Omit<Props, "entries"> & { entry: Entry; obstacle?: string | null }) {
  const [, navigate] = useLocation();
  const { analysis, question, parameters } = entry;
  const { values, picking, setPicking } = asking;
  const starting = useMutation({
    async mutationFn() {
      const missing = firstMissing(parameters, values);
      if (missing) throw new ApiError(`Fill in “${missing.label}” first: this question needs it.`, missing.name);
      return startRun(graph.id, analysis.name, question.name, submitted(analysis.parameters, values));
    },
    onSuccess: (started) => navigate(runAddress(started)),
  });
  // A failed run's error stands beside the field at fault until that field is changed.
  const fault = run?.error_parameter;
  const standing = fault && values[fault] === run.given[fault] ? failureOf(run) : null;
  return (
    <form
      className="stack"
      aria-label={question.text}
      onSubmit={(event) => {
        event.preventDefault();
        starting.mutate();
      }}
    >
      <p className="hint">{analysis.description}</p>
      {obstacle && <Notice tone="caution">{obstacle}</Notice>}
      <Fields
        parameters={parameters}
        values={values}
        onChange={(name, value) => {
          if (starting.error?.parameter === name) starting.reset();
          asking.set(name, value);
        }}
        error={starting.error ?? standing}
        setting={{ graph, picking, setPicking }}
        advice="A list in any one number field, such as 2, 4, 8, charts the figures against it."
      />
      <button className="button primary" disabled={starting.isPending}>
        <Play /> {run ? "Run again" : "Run"}
      </button>
    </form>
  );
}
