import type { Graph, Parameter } from "../api/types";
import { asList, isBlank, toggled } from "./values";

/** What some inputs need to know of their surroundings. */
export interface Setting {
  graph?: Graph;
  /** The parameter that clicks on the picture fill in. */
  picking?: string | null;
  setPicking?: (name: string | null) => void;
}

export interface InputProps {
  parameter: Parameter;
  value: unknown;
  onChange: (value: unknown) => void;
  setting: Setting;
  aria: { id: string; "aria-describedby": string; "aria-invalid": boolean };
}

interface Option {
  name: string;
  help?: string;
}

export function automaticText({ automatic, required }: Parameter): string {
  if (required) return "";
  return automatic ? automatic.charAt(0).toUpperCase() + automatic.slice(1) : "None";
}

/** Text or a number. Numbers are typed as text, which takes 1e-7 and does not change under a scroll wheel. */
export function TextInput({ parameter, value, onChange, aria }: InputProps) {
  const blank = String(parameter.default ?? automaticText(parameter));
  return (
    <input
      type="text"
      {...aria}
      autoComplete="off"
      spellCheck={false}
      value={String(value ?? parameter.default ?? "")}
      placeholder={blank}
      title={blank}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

export function RangeInput({ parameter, value, onChange, aria }: InputProps) {
  const ends = (value ?? parameter.default ?? ["", ""]) as (string | number)[];
  const input = (end: number, label: string) => (
    <input
      type="text"
      {...aria}
      id={end ? undefined : aria.id}
      aria-label={`${parameter.label}, ${label}`}
      value={ends[end]}
      placeholder={parameter.automatic ? "Automatic" : ""}
      title={automaticText(parameter)}
      onChange={(event) => onChange(ends.with(end, event.target.value))}
    />
  );
  return (
    <div className="row">
      {input(0, "from")} to {input(1, "to")}
    </div>
  );
}

export function SwitchInput(props: InputProps) {
  const { value, onChange, parameter } = props;
  const word = (state: unknown) => (state == null ? null : state ? "Yes" : "No");
  return (
    <Select
      {...props}
      parameter={{ ...parameter, default: word(parameter.default) }}
      options={[{ name: "Yes" }, { name: "No" }]}
      value={word(value)}
      onChange={(chosen) => onChange(chosen === null ? null : chosen === "Yes")}
    />
  );
}

export function ChoiceInput(props: InputProps) {
  return <Select {...props} options={props.parameter.options ?? []} />;
}

export function ChoicesInput(props: InputProps) {
  return <Checklist {...props} options={props.parameter.options ?? []} />;
}

export function ColumnInput(props: InputProps) {
  const options = columnOptions(props);
  return options.length ? <Select {...props} options={options} /> : <NoColumns />;
}

export function ColumnsInput(props: InputProps) {
  const options = columnOptions(props);
  return options.length ? <Checklist {...props} options={options} /> : <NoColumns />;
}

function columnOptions({ parameter, setting }: InputProps): Option[] {
  const columns = (setting.graph?.columns ?? []).filter(({ numeric }) => numeric || !parameter.numeric);
  return [...new Set([...(parameter.keywords ?? []), ...columns.map(({ name }) => name)])].map((name) => ({ name }));
}

function NoColumns() {
  return <p className="muted">This graph has no node column for this. Attach a node table under Graph.</p>;
}

function Select({ parameter, value, onChange, aria, options }: InputProps & { options: Option[] }) {
  const chosen = String(value ?? parameter.default ?? "");
  const current = options.find(({ name }) => name === chosen);
  return (
    <>
      <select {...aria} value={chosen} onChange={(event) => onChange(event.target.value || null)}>
        {parameter.default == null && <option value="">{automaticText(parameter) || "Choose…"}</option>}
        {chosen && !current && <option>{chosen}</option>}
        {options.map(({ name, help }) => (
          <option key={name} value={name} title={help}>
            {name}
          </option>
        ))}
      </select>
      {current?.help && <p className="hint chosen">{current.help}</p>}
    </>
  );
}

function Checklist({ parameter, value, onChange, aria, options }: InputProps & { options: Option[] }) {
  const chosen = asList(value ?? parameter.default);
  const fallback = asList(parameter.default).join(", ") || (!parameter.required && parameter.automatic);
  return (
    <div className="stack tight" role="group" aria-labelledby={`${aria.id}-label`}>
      {options.map(({ name, help }) => (
        <label key={name} className="option">
          <input
            type="checkbox"
            value={name}
            checked={chosen.includes(name)}
            onChange={() => onChange(toggled(chosen, name))}
          />
          {name}
          {help && <span className="hint">{help}</span>}
        </label>
      ))}
      {isBlank(chosen) && fallback && <p className="hint chosen">With none ticked: {fallback}.</p>}
    </div>
  );
}
