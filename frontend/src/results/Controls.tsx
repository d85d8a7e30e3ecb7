import { useMutation } from "@tanstack/react-query";
import { useMemo, useRef, useState } from "react";
import { setControls } from "../api/runs";
import type { Graph, Parameter, Result, Run, Scene } from "../api/types";
import { Fields } from "../forms/Fields";
import { submitted, type Values } from "../forms/values";
import { findColumn } from "../stage/lookOptions";
import { Slider } from "../ui/Slider";
import { sliderScale } from "./slider";

const REST_BEFORE_STORING_MS = 300;

interface Props {
  graph: Graph;
  run: Run;
  result: Result;
  scene?: Scene;
  method: string;
  parameters: Parameter[];
  threshold: number | null;
  onThreshold: (threshold: number | null) => void;
}

/** The settings that need no new run. The picture follows the cutoff's slider at once, and the rest once it is stored. */
export function Controls({ graph, run, result, scene, method, parameters, threshold, onThreshold }: Props) {
  const [draft, setDraft] = useState<Values>({});
  const [typed, setTyped] = useState(false);
  const timer = useRef(0);
  const storing = useMutation({
    mutationFn: (controls: Values) => setControls(run.id, controls),
    scope: { id: run.id },
  });
  const { cutoff } = result.display;
  const column = scene && cutoff && findColumn(scene, method, cutoff.column);
  const scale = useMemo(() => column && sliderScale(column.values), [column]);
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
          aria-valuetext={String(values[slid.name])}
          max={1}
          step={0.02}
          value={scale.positionOf(threshold ?? Number(values[slid.name]))}
          onChange={(event) => slide(slid.name, scale.valueAt(event.target.valueAsNumber))}
        />
      )}
      {typed && <button className="button small">Apply</button>}
    </form>
  );
}
