import { useMutation, useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { useLocation } from "wouter";
import { runAddress } from "../addresses";
import { ApiError, cache, failureOf } from "../api/client";
import { estimateQuery, startRun } from "../api/runs";
import type { Graph, Run } from "../api/types";
import { formatDuration } from "../format";
import { Fields } from "../forms/Fields";
import { SweepField } from "../forms/SweepField";
import { firstMissing, submitted, type Values } from "../forms/values";
import { useStable } from "../ui/useStable";
import { Notice } from "../ui/Notice";
import { useDebounced } from "../ui/useDebounced";
import { type Suggestion, withSuggested } from "./suggestions";
import type { Asking, Entry } from "./useOpenQuestion";

const SECONDS_WORTH_A_MENTION = 5;
const SECONDS_WORTH_A_WARNING = 60;

interface Props {
  graph: Graph;
  entry: Entry;
  asking: Asking;
  run: Run | undefined;
  obstacle?: string | null;
  suggestions: Suggestion[];
}

export function QuestionForm({ graph, entry, asking, run, obstacle, suggestions }: Props) {
  const [, navigate] = useLocation();
  const { analysis, question, parameters } = entry;
  const { values, picking, setPicking } = asking;
  const missing = firstMissing(parameters, values);
  const sent = useStable(submitted(analysis.parameters, values));
  const estimating = estimateQuery(graph.id, analysis.name, sent);
  // Not at once, where it would hold up the opening of a run.
  const settled = useDebounced(sent, 700, {}) === sent;
  const estimate = useQuery({ ...estimating, enabled: settled && !missing && !obstacle }).data;
  const seconds = estimate?.seconds ?? 0;
  const long = seconds >= SECONDS_WORTH_A_WARNING;

  const starting = useMutation({
    async mutationFn(warned: boolean) {
      if (missing) throw new ApiError(`Fill in “${missing.label}” first: this question needs it.`, missing.name);
      // A quick click must not outrun the warning.
      if (!warned && ((await cache.fetchQuery(estimating))?.seconds ?? 0) >= SECONDS_WORTH_A_WARNING) return;
      navigate(runAddress(await startRun(graph.id, analysis.name, question.name, sent)));
    },
  });

  function change(changes: Values) {
    starting.reset();
    asking.change(withSuggested(suggestions, values, changes));
  }

  // A failed run's error stands beside the field at fault until that field is changed.
  const fault = run?.error_parameter;
  const standing = fault && values[fault] === run.given[fault] ? failureOf(run) : null;
  const foreseen = estimate?.refusal && new ApiError(estimate.refusal.error, estimate.refusal.parameter);
  return (
    <form
      className="stack"
      aria-label={question.text}
      onSubmit={(event) => {
        event.preventDefault();
        starting.mutate(long);
      }}
    >
      <p className="hint">
        {analysis.description} <span title="Its name in the terminal and in programs">({analysis.name})</span>
      </p>
      {obstacle && <Notice tone="caution">{obstacle}</Notice>}
      <Fields
        parameters={parameters.filter(({ type }) => type !== "variation")}
        values={values}
        onChange={(name, value) => change({ [name]: value })}
        error={starting.error ?? standing ?? foreseen}
        setting={{ graph, picking, setPicking }}
      />
      <SweepField {...{ graph, parameters, values }} onChange={change} />
      <div className="stack tight start">
        {long && (
          <Notice tone="caution">
            This is a large run, of roughly {formatDuration(seconds)}. You can cancel it and keep the finished repeats.
          </Notice>
        )}
        {!long && seconds >= SECONDS_WORTH_A_MENTION && (
          <p className="hint">It takes roughly {formatDuration(seconds)}.</p>
        )}
        <button className="button primary" disabled={starting.isPending}>
          <Play /> {long ? "Run anyway" : run ? "Run again" : "Run"}
        </button>
      </div>
    </form>
  );
}
