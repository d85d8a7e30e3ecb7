import { useState } from "react";
import type { Analysis, Parameter, Question, Run } from "../api/types";
import { namesOf, withToggled } from "../forms/nodeLists";
import { askedBy, isBlank, type Values } from "../forms/values";

export interface Entry {
  key: string;
  analysis: Analysis;
  question: Question;
  /** Those that the question's form shows. */
  parameters: Parameter[];
}

export function entriesOf(analyses: Analysis[]): Entry[] {
  return analyses.flatMap((analysis) =>
    analysis.questions.map((question) => ({
      key: `${analysis.name}/${question.name}`,
      analysis,
      question,
      parameters: askedBy(question, analysis.parameters),
    })),
  );
}

export function entryOf(entries: Entry[], run: Run): Entry | undefined {
  const own = entries.filter(({ analysis }) => analysis.name === run.analysis);
  return own.find(({ question }) => question.name === run.question) ?? own[0];
}

/** The open question and what its form holds. Each question keeps its draft, and opening a run fills in that run's. */
export function useOpenQuestion(entries: Entry[], run: Run | undefined) {
  const [open, setOpen] = useState(entries[0]);
  const [drafts, setDrafts] = useState<Record<string, Values>>({});
  const [picking, setPicking] = useState<string | null>(null);
  const [followed, setFollowed] = useState<string>();

  const asked = run && entryOf(entries, run);
  if (asked && run.id !== followed) {
    setFollowed(run.id);
    setOpen(asked);
    setDrafts({ ...drafts, [asked.key]: { ...run.given, ...run.controls } });
    setPicking(null);
  }

  const valuesOf = (entry: Entry) => drafts[entry.key] ?? entry.question.preset;
  const values = open ? valuesOf(open) : {};
  const nodeLists = open?.parameters.filter(({ type }) => type === "nodes") ?? [];

  function change(changes: Values) {
    if (open) setDrafts({ ...drafts, [open.key]: { ...values, ...changes } });
  }

  return {
    open,
    values,
    change,
    picking,
    setPicking,
    /** The form's lists of nodes, and the names in them. */
    nodeLists,
    picked: nodeLists.flatMap(({ name }) => namesOf(values[name])),
    /** A click's label has to be fetched, so another may have changed the list meanwhile. */
    toggleNode(name: string, label: string) {
      if (!open) return;
      setDrafts((drafts) => {
        const now = drafts[open.key] ?? values;
        return { ...drafts, [open.key]: { ...now, [name]: withToggled(now[name], label) } };
      });
    },
    choose(entry: Entry | undefined) {
      setOpen(entry);
      const wanting = entry?.parameters.find(
        (each) => each.type === "nodes" && each.required && isBlank(valuesOf(entry)[each.name]),
      );
      setPicking(wanting?.name ?? null);
    },
  };
}

export type Asking = ReturnType<typeof useOpenQuestion>;
