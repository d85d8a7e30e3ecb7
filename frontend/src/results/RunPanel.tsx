import { useMutation } from "@tanstack/react-query";
import { ShareButton } from "../accounts/ShareButton";
import { failureOf, isBusy } from "../api/client";
import { cancelRun, downloadUrl, reportUrl } from "../api/runs";
import { shareKey } from "../api/sharing";
import type { Graph, Result, Run } from "../api/types";
import { counted, formatDuration, formatSetting } from "../format";
import { sweptName } from "../forms/sweeps";
import { Doubts } from "../graph/Doubts";
import type { Clock } from "../player/clock";
import { Downloads } from "../ui/Downloads";
import { Facts } from "../ui/Facts";
import { Notes, Notice, Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { Working } from "../ui/Working";
import type { Entry } from "../questions/useOpenQuestion";
import { Controls } from "./Controls";
import { Figures } from "./Figures";
import { Ranking } from "./Ranking";
import { ResultTable } from "./ResultTable";

// A first table of nodes as short as this sums the answer up.
const MOST_ROWS_ABOVE_RANKING = 6;
// In characters.
const LONG_ANSWER = 200;

const REPORTS: Record<string, string> = {
  html: "One page that replays the walk, offline too",
  pdf: "For print",
  csv: "Every node’s values",
  json: "The whole result, for programs",
  zip: "All of these, with the figures and GraphML",
};

interface Props {
  graph: Graph;
  run: Run;
  entry?: Entry;
  result?: Result;
  /** The selection, to which the ranking keeps. */
  where: string | null;
  /** The method on the stage, and whether the user put it there. */
  method?: string;
  methodChosen: boolean;
  clock: Clock;
  selected: number | null;
  onSelect: (node: number) => void;
  threshold: number | null;
  onThreshold: (threshold: number | null) => void;
}

export function RunPanel(props: Props) {
  const { run, result, method } = props;
  const cancel = useMutation({ mutationFn: () => cancelRun(run.id) });
  const left = run.seconds_left ? `: about ${formatDuration(run.seconds_left)} left` : "";
  return (
    <>
      {isBusy(run) && (
        <div className="stack tight live">
          <Working
            label={run.status === "queued" ? "Waiting for a worker" : `Walking${left}`}
            progress={run.progress}
            onCancel={shareKey ? undefined : cancel.mutate}
          />
          {result && (
            <p className="hint">
              {result.methods.some(({ name, repeats }) => name === result.leading && !repeats)
                ? "This is the exact answer. The walkers follow, and you need not wait for them."
                : "Below is the result so far. Cancelling keeps the finished repeats."}
            </p>
          )}
        </div>
      )}
      {run.status === "cancelled" && !run.has_result && (
        <Notice tone="caution">This run was cancelled before it had anything to show.</Notice>
      )}
      <Problem error={failureOf(run) ?? cancel.error} />
      {result && method && <Answer {...props} result={result} method={method} />}
    </>
  );
}

function Answer(props: Props & { result: Result; method: string }) {
  const { run, entry, result, method, selected, onSelect } = props;
  const ended = !isBusy(run);
  // The ranking and the tables follow the answer, until the user asks for one method's.
  const chosen = props.methodChosen ? method : undefined;
  const methodNamed = (wanted: string) => result.methods.find(({ name }) => name === wanted)!;
  const [own, staged] = [methodNamed(chosen ?? result.leading), methodNamed(method)];
  const ranking = own.columns.length + staged.columns.length + result.columns.length > 0 && (
    <Ranking
      key={chosen}
      runId={run.id}
      method={chosen ?? result.ranked_by}
      chosen={props.methodChosen}
      where={props.where}
      recorded={{ method, ranking: staged.moving_ranking, clock: props.clock }}
      {...{ selected, onSelect }}
    />
  );
  // Where methods race, or nothing is ranked, the figures are the answer.
  const rankingLeads = result.display.rank !== null && result.methods.filter(({ repeats }) => repeats > 0).length < 2;
  const walkersOnly = staged.tables.filter((table) => !own.tables.some(({ name }) => name === table.name));
  const tables = [...own.tables, ...walkersOnly, ...result.tables];
  const shown = tables.map((table, position) => <ResultTable key={position} {...{ table, selected, onSelect }} />);
  const leading = rankingLeads && tables[0]?.nodes && tables[0].rows.length <= MOST_ROWS_ABOVE_RANKING ? 1 : 0;
  const sentence = result.answer.slice(0, result.answer.length - result.caveat.length);
  const swept = entry && sweptName(entry.parameters, run.given);
  const controls = entry && !swept ? entry.parameters.filter(({ control }) => control) : [];
  const labelOf = (name: string) => entry?.analysis.parameters.find((each) => each.name === name)?.label ?? name;
  const formats = [...new Set([...Object.keys(REPORTS), ...result.reports])].filter((each) =>
    result.reports.includes(each),
  );
  return (
    <>
      <div className="stack tight">
        <h2 className="hint">{run.name || entry?.question.text}</h2>
        <p className={`answer ${sentence.length > LONG_ANSWER ? "long" : ""}`} role={ended ? "status" : undefined}>
          {sentence}
          {result.caveat && <span className="caveat">{result.caveat}</span>}
        </p>
        <Doubts graph={props.graph} />
        {run.partial && ended && (
          <Notice tone="caution">This result is partial: the run was cancelled before all repeats were done.</Notice>
        )}
        {result.notes.length > 0 && (
          <details className="result-notes">
            <summary>
              {counted(result.notes.length, "note")}
              <span aria-hidden>: {result.notes.join(" ")}</span>
            </summary>
            <Notes notes={result.notes} />
          </details>
        )}
      </div>
      {ended && !shareKey && <Controls {...props} method={own.name} parameters={controls} />}
      {shown.slice(0, leading)}
      {rankingLeads && ranking}
      <Figures result={result} />
      {shown.slice(leading)}
      {!rankingLeads && ranking}

      {ended && result.downloads.length > 0 && (
        <Section title="Files">
          <Downloads offers={result.downloads.map(({ name, label }) => ({ label, url: downloadUrl(run.id, name) }))} />
        </Section>
      )}
      <details>
        <summary>Parameters and source</summary>
        <div className="stack">
          <Facts
            facts={Object.entries(result.parameters).flatMap(([name, value]) =>
              value === null ? [] : [[labelOf(name), formatSetting(value)]],
            )}
          />
          <p className="hint">{entry?.analysis.citation}</p>
        </div>
      </details>
      {ended && (
        <Section title="Download the report" className="reports">
          <Downloads
            bare
            offers={formats.map((each) => ({
              label: each.toUpperCase(),
              url: reportUrl(run.id, each),
              help: REPORTS[each],
            }))}
          >
            <ShareButton run={run} />
          </Downloads>
        </Section>
      )}
    </>
  );
}
