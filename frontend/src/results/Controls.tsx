import { useMutation, useQuery } from "@tanstack/react-query";
import { useMemo, useRef, useState } from "react";
import { columnQuery } from "../api/maps";
import { setControls } from "../api/runs";
import type { Graph, Parameter, Result, Run } from "../api/types";
import { Fields } from "../forms/Fields";
import { submitted, type Values } from "../forms/values";
import { Slider } from "../ui/Slider";
import { sliderScale } from "./slider";

const REST_BEFORE_STORING_MS = 300;

interface Props {
  graph: Graph;
  run: Run;
  result: Result;
  method: string;
  parameters: Parameter[];
  threshold: number | null;
  onThreshold: (threshold: number | null) => void;
}

/** The settings that need no new run. The picture follows the cutoff's slider at once, and the rest once it is stored. */
export function Controls({ graph, run, result, method, parameters, threshold, onThreshold }: Props) {
  const [draft, setDraft] = useState<Values>({});
  const [typed, setTyped] = useState(false);
  const timer = useRef(0);
  const storing = useMutation({
    mutationFn: (controls: Values) => setControls(run.id, controls),
    scope: { id: run.id },
  });
  const { cutoff } = result.display;
  const column = useQuery(columnQuery({ graph: graph.id, run: run.id, method }, cutoff?.column)).data;
  const scale = useMemo(() => column && sliderScale(column.values, cutoff?.counts), [column, cutoff?.counts]);
  if (!parameters.length) return null;
  const values = { ...result.parameters, ...run.controls, ...draft };

  function slide(name: string, value: number) {
    onThreshold(value);
    setDraft({ ...draft, [name]: value });
    clearTimeout(timer.current);
    timer.current = setTimeout(() => storing.mutate({ [name]: value }), REST_BEFORE_STORING_MS);
  }

  function apply() {
    // A field that was emptied goes back to what the run was made with.
    const controls = {
      ...Object.fromEntries(Object.keys(draft).map((name) => [name, null])),
      ...submitted(parameters, draft),
    };
    storing.mutate(controls, {
      onSuccess() {
        setTyped(false);
        setDraft({});
        if (cutoff && cutoff.parameter in controls) onThreshold(null);
      },
    });
  }

  const slid = parameters.find(({ name }) => name === cutoff?.parameter);
  // While a control is automatic, the figure of its name has the value in use.
  const figures = result.methods.find(({ name }) => name === method)?.summary;
  const inUse = slid && (threshold ?? Number(values[slid.name] ?? figures?.[slid.name]?.value));
  return (
    <form
      className="stack tight controls"
      aria-label="Settings that need no new run"
      aria-busy={storing.isPending}
      onSubmit={(event) => {
        event.preventDefault();
        apply();
      }}
    >
      <Fields
        parameters={parameters.map((each) => ({ ...each, advanced: false }))}
        values={values}
        onChange={(name, value) => {
          setDraft({ ...draft, [name]: value });
          setTyped(true);
        }}
        error={storing.error}
        setting={{ graph }}
      />
      {slid && scale && (
        <Slider
          aria-label={`${slid.label}, slider`}
          aria-valuetext={String(inUse)}
          max={1}
          step={cutoff?.counts ? 0.005 : 0.02}
          value={scale.positionOf(inUse!)}
          onChange={(event) => slide(slid.name, scale.valueAt(event.target.valueAsNumber))}
        />
      )}
      {typed && <button className="button small">Apply</button>}
    </form>
  );
}
