import { ChartLine, X } from "lucide-react";
import { useId, useState } from "react";
import { useGenerators } from "../api/catalogue";
import type { Graph, Parameter } from "../api/types";
import { IconButton } from "../ui/IconButton";
import { isNumeric, suggestedPoints, sweptName } from "./sweeps";
import { asList, type Values } from "./values";

const OF_GRAPH = "graph.";

interface Props {
  graph: Graph;
  parameters: Parameter[];
  values: Values;
  onChange: (changes: Values) => void;
}

/** Chart the figures against one number of the question, or of the generator that made the graph. */
export function SweepField({ graph, parameters, values, onChange }: Props) {
  const id = useId();
  const variation = parameters.find(({ type }) => type === "variation");
  const generator = useGenerators().data?.find(({ name }) => name === graph.model);
  const own = parameters.filter(isNumeric);
  const ofGraph = (variation && generator?.parameters.filter(isNumeric)) || [];
  // The choice has to outlast a list that is being typed anew. Null while there is no sweep.
  const [editing, setEditing] = useState<string | null>(null);
  const [varied, points] = Object.entries((variation && values[variation.name]) ?? {})[0] ?? [];
  const chosen = varied ? OF_GRAPH + varied : (sweptName(own, values) ?? editing);

  const holding = (name: string, list: string | undefined): Values =>
    name.startsWith(OF_GRAPH)
      ? { [variation!.name]: list === undefined ? undefined : { [name.slice(OF_GRAPH.length)]: list } }
      : { [name]: list };

  function choose(name: string | null) {
    const made = ofGraph.find((each) => OF_GRAPH + each.name === name);
    const parameter = made ?? own.find((each) => each.name === name);
    const list = parameter && suggestedPoints(parameter, (made ? graph.parameters : values)?.[parameter.name]);
    onChange({ ...(chosen && holding(chosen, undefined)), ...(name && holding(name, list)) });
    setEditing(name);
  }

  if (chosen === null) {
    return (
      <button type="button" className="link row" onClick={() => choose("")}>
        <ChartLine /> Sweep a parameter
      </button>
    );
  }
  const options = (group: Parameter[], prefix = "") =>
    group.map(({ name, label }) => (
      <option key={name} value={prefix + name}>
        {label}
      </option>
    ));
  return (
    <div className="field sweep">
      <div className="row">
        <label htmlFor={id} className="grow">
          Sweep
        </label>
        <IconButton icon={X} label="No sweep" onClick={() => choose(null)} />
      </div>
      <select id={id} value={chosen} onChange={(event) => choose(event.target.value)}>
        <option value="">Choose what varies…</option>
        <optgroup label="Of the question">{options(own)}</optgroup>
        {ofGraph.length > 0 && (
          <optgroup label="Of the graph, made anew each time">{options(ofGraph, OF_GRAPH)}</optgroup>
        )}
      </select>
      {chosen && (
        <input
          type="text"
          aria-label="Values of the sweep"
          placeholder="2, 4, 8"
          value={asList(varied ? points : values[chosen]).join(", ")}
          onChange={(event) => {
            setEditing(chosen);
            onChange(holding(chosen, event.target.value));
          }}
        />
      )}
      <p className="hint">A run at each value gives a chart of each figure, with a line for each method.</p>
    </div>
  );
}
