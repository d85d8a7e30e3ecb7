import { type ComponentType, useId } from "react";
import type { ApiError } from "../api/client";
import type { Parameter } from "../api/types";
import { Problem } from "../ui/Notice";
import {
  ChoiceInput,
  ChoicesInput,
  ColumnInput,
  ColumnsInput,
  type InputProps,
  RangeInput,
  type Setting,
  SwitchInput,
  TextInput,
} from "./inputs";
import { NodesInput } from "./NodesInput";
import type { Values } from "./values";

const INPUTS: Record<string, ComponentType<InputProps>> = {
  switch: SwitchInput,
  choice: ChoiceInput,
  choices: ChoicesInput,
  range: RangeInput,
  column: ColumnInput,
  columns: ColumnsInput,
  nodes: NodesInput,
};

interface Props {
  parameters: Parameter[];
  values: Values;
  onChange: (name: string, value: unknown) => void;
  /** Shown beside the parameter that it names, or else at the end. */
  error?: ApiError | null;
  /** A parameter to point out, for an error that is shown elsewhere. */
  suspect?: string | null;
  setting?: Setting;
}

/** The form for any list of declared parameters. */
export function Fields({ parameters, ...rest }: Props) {
  const advanced = parameters.filter((each) => each.advanced);
  const holds = (group: Parameter[], wanted?: string | null) => group.some(({ name }) => name === wanted);
  const unfolded = holds(advanced, rest.error?.parameter ?? rest.suspect);
  const fields = (group: Parameter[]) => group.map((each) => <Field key={each.name} parameter={each} {...rest} />);
  return (
    <>
      {fields(parameters.filter((each) => !each.advanced))}
      {advanced.length > 0 && (
        <details ref={(details) => void (details && unfolded && (details.open = true))}>
          <summary>Advanced</summary>
          <div className="stack">{fields(advanced)}</div>
        </details>
      )}
      {!holds(parameters, rest.error?.parameter) && <Problem error={rest.error} />}
    </>
  );
}

function Field({
  parameter,
  values,
  onChange,
  error,
  suspect,
  setting = {},
}: Omit<Props, "parameters"> & { parameter: Parameter }) {
  const id = useId();
  const { name, label, help, type } = parameter;
  const Input = INPUTS[type] ?? TextInput;
  const invalid = error?.parameter === name;
  return (
    <div className="field" data-parameter={name}>
      <label id={`${id}-label`} htmlFor={id}>
        {label}
      </label>
      <Input
        parameter={parameter}
        value={values[name]}
        onChange={(value) => onChange(name, value)}
        setting={setting}
        aria={{ id, "aria-describedby": `${id}-help`, "aria-invalid": invalid || suspect === name }}
      />
      {invalid && <Problem error={error} />}
      <p className="hint" id={`${id}-help`}>
        {help}
      </p>
    </div>
  );
}
