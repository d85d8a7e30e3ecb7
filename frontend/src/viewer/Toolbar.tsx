import { Flag } from "lucide-react";
import type { ReactNode } from "react";
import { ALL_METHODS, methodLabel, racers } from "../api/methods";
import type { ColumnHeading, Result } from "../api/types";
import type { ViewState, ChangeView } from "./useViewState";

interface Props {
  columns: ColumnHeading[];
  result?: Result;
  methods: string[];
  view: ViewState;
  changeView: ChangeView;
  /** More controls. */
  children: ReactNode;
}

export function Toolbar({ columns, result, methods, view, changeView, children }: Props) {
  const racing = view.versus === ALL_METHODS && methods.length > 1;
  const [method, versus] = [methods[0] ?? null, racing ? ALL_METHODS : (methods[1] ?? null)];
  const all = result?.methods.map(({ name }) => ({ name, label: methodLabel(result, name) })) ?? [];
  return (
    <div className="toolbar">
      {all.length > 1 && (
        <Choose
          label="Method"
          blank="auto"
          options={all}
          value={view.method === method ? method : null}
          onChange={(chosen) => changeView({ method: chosen, versus: chosen === versus ? method : versus })}
        />
      )}
      {all.length > 1 && !racing && (
        <Choose
          label="Beside"
          blank="none"
          options={all.filter(({ name }) => name !== method)}
          value={versus}
          onChange={(chosen) => changeView({ versus: chosen })}
        />
      )}
      {result && (racing || racers(result).length > 1) && (
        <button
          className="button small"
          aria-pressed={racing}
          title="Play every method at once"
          onClick={() => changeView({ versus: racing ? null : ALL_METHODS })}
        >
          <Flag /> Race all
        </button>
      )}
      <Choose
        label="Colour"
        blank={result ? "answer" : "auto"}
        options={columns}
        value={view.colour}
        onChange={(colour) => changeView({ colour })}
      />
      <Choose
        label="Size"
        blank="auto"
        options={columns.filter(({ kind }) => kind === "number")}
        value={view.size}
        onChange={(size) => changeView({ size })}
      />
      {children}
    </div>
  );
}

interface ChooseProps {
  label: string;
  blank?: string;
  options: { name: string; label: string }[];
  value: string | null;
  onChange: (value: string | null) => void;
}

function Choose({ label, blank, options, value, onChange }: ChooseProps) {
  return (
    <label>
      {label}
      <select aria-label={label} value={value ?? ""} onChange={(event) => onChange(event.target.value || null)}>
        {blank && <option value="">{blank}</option>}
        {options.map((option) => (
          <option key={option.name} value={option.name}>
            {option.label}
          </option>
        ))}
      </select>
    </label>
  );
}
