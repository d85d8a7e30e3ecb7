import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { useLocation } from "wouter";
import { graphAddress } from "../addresses";
import { useGenerators } from "../api/catalogue";
import { generateGraph } from "../api/graphs";
import { Fields } from "../forms/Fields";
import { submitted, type Values } from "../forms/values";
import { Problem } from "../ui/Notice";

export function GenerateForm() {
  const [, navigate] = useLocation();
  const generators = useGenerators();
  const [position, setPosition] = useState(0);
  const [values, setValues] = useState<Values>({});
  const generator = generators.data?.[position];
  const generating = useMutation({
    mutationFn: () => generateGraph(generator!.name, submitted(generator!.parameters, values)),
    onSuccess: ({ id }) => navigate(graphAddress(id)),
  });
  if (!generator) return <Problem error={generators.error} />;
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        generating.mutate();
      }}
    >
      <div className="field">
        <label htmlFor="model">Model</label>
        <select
          id="model"
          value={generator.name}
          onChange={(event) => {
            setPosition(event.target.selectedIndex);
            setValues({});
            generating.reset();
          }}
        >
          {generators.data?.map(({ name, label }) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
        <p className="hint">{generator.description}</p>
      </div>
      <div className="form-grid">
        <Fields
          parameters={generator.parameters}
          values={values}
          onChange={(name, value) => setValues({ ...values, [name]: value })}
          error={generating.error}
        />
      </div>
      <button className="button primary" disabled={generating.isPending}>
        Generate the graph
      </button>
    </form>
  );
}
