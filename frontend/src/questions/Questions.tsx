import { ChevronRight } from "lucide-react";
import { useObstacles } from "../api/graphs";
import type { Graph, Question, Run } from "../api/types";
import { Section } from "../ui/Section";
import { QuestionForm } from "./QuestionForm";
import { type Asking, type Entry, entryOf } from "./useOpenQuestion";

interface Props {
  graph: Graph;
  entries: Entry[];
  asking: Asking;
  run: Run | undefined;
}

const GROUPS: Record<Question["group"], string> = {
  rank: "Rank",
  group: "Group",
  predict: "Predict",
  search: "Search and crawl",
  other: "Other",
};

export function Questions({ entries, run, ...rest }: Props) {
  const groups = Object.entries(GROUPS)
    .map(([name, title]) => ({ name, title, members: entries.filter(({ question }) => question.group === name) }))
    .filter(({ members }) => members.length > 0);

  function goTo(name: string) {
    const group = document.getElementById(`questions-${name}`)!;
    group.querySelector("button")!.focus({ preventScroll: true });
    group.scrollIntoView();
  }

  return (
    <Section title="Ask a question" className="questions">
      <nav className="question-groups" aria-label="Kinds of question">
        {groups.map(({ name, title }) => (
          <button key={name} type="button" className="link" onClick={() => goTo(name)}>
            {title}
          </button>
        ))}
      </nav>
      {groups.map(({ name, title, members }) => (
        <div key={name} id={`questions-${name}`} className="question-group">
          <h3>{title}</h3>
          <ul aria-label={title}>
            {members.map((entry) => (
              <Item key={entry.key} {...rest} entry={entry} run={run} own={!!run && entryOf(entries, run) === entry} />
            ))}
          </ul>
        </div>
      ))}
    </Section>
  );
}

/** `own` tells whether the open run asked this question. */
function Item({ graph, entry, asking, run, own }: Omit<Props, "entries"> & { entry: Entry; own: boolean }) {
  const { analysis, question } = entry;
  const fits = useObstacles(graph.id).data;
  const fit = fits?.find((each) => each.analysis === analysis.name && each.question === question.name);
  const { obstacle, suggestions = [] } = fit ?? {};
  const open = asking.open === entry;
  return (
    <li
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
        <QuestionForm key={run?.id} {...{ graph, entry, asking, obstacle, suggestions }} run={own ? run : undefined} />
      )}
    </li>
  );
}

function scrollIntoView(element: HTMLElement | null): void {
  // Where the panels are stacked, this would scroll the picture away.
  if (element && document.documentElement.scrollHeight <= innerHeight) element.scrollIntoView({ block: "nearest" });
}
