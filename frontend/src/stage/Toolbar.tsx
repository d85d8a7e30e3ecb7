import type { Result, Scene } from "../api/types";
import type { Addressed, Readdress } from "../workspace/useAddressed";
import { colourChoices } from "./showing";

interface Props {
  scene: Scene;
  result?: Result;
  methods: string[];
  addressed: Addressed;
  readdress: Readdress;
}

export function Toolbar({ scene, result, methods, addressed, readdress }: Props) {
  const [method, versus] = [methods[0] ?? null, methods[1] ?? null];
  const all = result?.methods.map(({ name }) => ({ name, label: name })) ?? [];
  return (
    <div className="toolbar">
      {all.length > 1 && (
        <>
          <Choose
            label="Method"
            options={all}
            value={method}
            onChange={(chosen) => readdress({ method: chosen, versus: chosen === versus ? method : versus })}
          />
          <Choose
            label="Beside"
            blank="none"
            options={all.filter(({ name }) => name !== method)}
            value={versus}
            onChange={(chosen) => readdress({ versus: chosen })}
          />
        </>
      )}
      <Choose
        label="Colour"
        blank={result ? "the answer" : "automatic"}
        options={colourChoices(scene, method)}
        value={addressed.colour}
        onChange={(colour) => readdress({ colour })}
      />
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
