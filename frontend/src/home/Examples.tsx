import { useMutation } from "@tanstack/react-query";
import { ChartLine, CirclePlay } from "lucide-react";
import { useLocation } from "wouter";
import { runAddress } from "../addresses";
import { useExamples } from "../api/catalogue";
import { openExample } from "../api/runs";
import { Problem } from "../ui/Notice";
import { Section } from "../ui/Section";
import { Spinner } from "../ui/Working";

export function Examples() {
  const [, navigate] = useLocation();
  const examples = useExamples();
  const opening = useMutation({ mutationFn: openExample, onSuccess: (run) => navigate(runAddress(run)) });
  const cards = (sweeps: boolean) => (
    <ul className="examples">
      {examples.data
        ?.filter(({ sweep }) => sweep === sweeps)
        .map(({ name, title, description }) => (
          <li key={name}>
            <button className="card example" disabled={opening.isPending} onClick={() => opening.mutate(name)}>
              <strong className="row">
                {opening.isPending && opening.variables === name ? (
                  <Spinner />
                ) : sweeps ? (
                  <ChartLine />
                ) : (
                  <CirclePlay />
                )}
                {title}
              </strong>
              <span className="hint">{description}</span>
            </button>
          </li>
        ))}
    </ul>
  );
  return (
    <>
      <Section title="Or watch an example">
        <Problem error={examples.error ?? opening.error} />
        {cards(false)}
      </Section>
      <Section title="Or redraw a paper’s chart, with a sweep">{cards(true)}</Section>
    </>
  );
}
