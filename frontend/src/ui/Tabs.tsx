interface Props<Name extends string> {
  label: string;
  tabs: Record<Name, string>;
  current: Name;
  onChange: (name: Name) => void;
}

export function Tabs<Name extends string>({ label, tabs, current, onChange }: Props<Name>) {
  return (
    <div className="tabs" role="group" aria-label={label}>
      {(Object.keys(tabs) as Name[]).map((name) => (
        <button key={name} type="button" aria-pressed={name === current} onClick={() => onChange(name)}>
          {tabs[name]}
        </button>
      ))}
    </div>
  );
}
