import { useMutation } from "@tanstack/react-query";
import { MousePointerClick, X } from "lucide-react";
import { type ClipboardEvent, useState } from "react";
import { checkNames } from "../api/graphs";
import type { MissingName } from "../api/types";
import { counted } from "../format";
import { IconButton } from "../ui/IconButton";
import { Notice, Problem } from "../ui/Notice";
import { automaticText, type InputProps } from "./inputs";
import { NodeSearch } from "./NodeSearch";
import { asList, pastedNames, toggled } from "./values";

const MOST_CHIPS = 12;
const MOST_MISSING_SHOWN = 20;

/** Nodes, chosen by a click on the picture, by search, or from a pasted list. */
export function NodesInput({ parameter, value, onChange, setting, aria }: InputProps) {
  const { graph, picking, setPicking } = setting;
  const names = asList(value);
  const [missing, setMissing] = useState<MissingName[]>([]);
  const add = (more: string[]) => onChange([...new Set([...names, ...more])]);
  const check = useMutation({
    async mutationFn(text: string) {
      // One name may hold a comma, so the whole text has the first claim.
      const list = pastedNames(text);
      const checked = await checkNames(graph!.id, [...new Set([text.trim(), ...list])]);
      const unknown = new Set(checked.missing.map(({ name }) => name));
      if (!unknown.has(text.trim())) return { found: [text.trim()], missing: [] };
      const listed = new Set(list);
      return {
        found: list.filter((name) => !unknown.has(name)),
        missing: checked.missing.filter(({ name }) => listed.has(name)),
      };
    },
    onSuccess(checked) {
      add(checked.found);
      setMissing(checked.missing);
    },
  });

  function paste(event: ClipboardEvent) {
    const text = event.clipboardData.getData("text");
    if (pastedNames(text).length < 2) return;
    event.preventDefault();
    check.mutate(text);
  }

  function mend(wrong: MissingName, name: string) {
    add([name]);
    setMissing(missing.filter((each) => each !== wrong));
  }

  const armed = picking === parameter.name;
  return (
    <>
      <div className="row">
        <NodeSearch
          {...aria}
          graphId={graph!.id}
          placeholder={(!names.length && automaticText(parameter)) || "Search, or paste a list"}
          title="Search, or paste a list"
          onChoose={({ label }) => add([label])}
          onEnter={check.mutate}
          onPaste={paste}
        />
        <IconButton
          icon={MousePointerClick}
          label="Pick nodes on the picture"
          aria-pressed={armed}
          onClick={() => setPicking?.(armed ? null : parameter.name)}
        />
      </div>
      {names.length > 0 && (
        <ul className="row wrap">
          {names.slice(-MOST_CHIPS).map((name) => (
            <li key={name} className="chip">
              <span className="clipped">{name}</span>
              <button
                type="button"
                className="row"
                aria-label={`Remove ${name}`}
                onClick={() => onChange(toggled(names, name))}
              >
                <X />
              </button>
            </li>
          ))}
          {names.length > MOST_CHIPS && <li className="hint">and {names.length - MOST_CHIPS} more</li>}
          {names.length > 2 && (
            <li>
              <button type="button" className="link" onClick={() => onChange([])}>
                Clear
              </button>
            </li>
          )}
        </ul>
      )}
      <Problem error={check.error} />
      {missing.length > 0 && (
        <Notice tone="caution">
          {counted(missing.length, "name")} matched no node:
          {missing.slice(0, MOST_MISSING_SHOWN).map((wrong) => (
            <span key={wrong.name} className="row wrap">
              “{wrong.name}”{wrong.near.length > 0 && <span className="muted">perhaps</span>}
              {wrong.near.map((name) => (
                <button key={name} type="button" className="link" onClick={() => mend(wrong, name)}>
                  {name}
                </button>
              ))}
            </span>
          ))}
          {missing.length > MOST_MISSING_SHOWN && `and ${missing.length - MOST_MISSING_SHOWN} more`}
        </Notice>
      )}
    </>
  );
}
