import { useMutation } from "@tanstack/react-query";
import { MousePointerClick, X } from "lucide-react";
import { type ClipboardEvent, type DragEvent, useState } from "react";
import { ApiError } from "../api/client";
import { type ListEntry, matchList, useMatchedList } from "../api/nodeLists";
import { counted, formatNumber } from "../format";
import { FileButton } from "../ui/FileButton";
import { IconButton } from "../ui/IconButton";
import { Notice, Problem } from "../ui/Notice";
import { automaticText, type InputProps } from "./inputs";
import { listOf, type Member, membersOf, namesOf, withToggled } from "./nodeLists";
import { NodeSearch } from "./NodeSearch";

const MOST_CHIPS = 12;
const MOST_UNMATCHED_SHOWN = 10;

/** Nodes, chosen by a click on the picture, by search, or from a list that is pasted or dropped. */
export function NodesInput({ parameter, value, onChange, setting, aria }: InputProps) {
  const { graph, picking, setPicking } = setting;
  const [leftOut, setLeftOut] = useState<ListEntry[]>([]);
  const entries = useMatchedList(graph!.id, namesOf(value)).data?.entries ?? [];
  const entryOf = new Map(
    entries.flatMap((entry) => [[entry.given, entry] as const, [labelOf(entry), entry] as const]),
  );
  // A list is matched in one column, so nodes from different places can only mix as labels.
  const members = membersOf(value).map(([name, weight]): Member => [entryOf.get(name)?.node?.label ?? name, weight]);
  const chips = members.filter(([name]) => entryOf.get(name)?.node !== null);
  const strays = members.flatMap(([name, weight]) => {
    const entry = entryOf.get(name);
    return entry?.node === null ? { ...entry, weight } : [];
  });

  const adding = useMutation({
    async mutationFn(list: string | File) {
      const matched = await matchList(graph!.id, list);
      if (!parameter.takes_weights && matched.entries.some(({ weight }) => weight !== null)) {
        throw new ApiError("This question takes names without weights. Give the names alone.");
      }
      return matched;
    },
    onSuccess({ entries }) {
      // The report lists the names that matched nothing, so they go along where the question allows it.
      const lenient = parameter.skips_unknown && entries.some(({ node }) => node);
      const goes = (entry: ListEntry) => entry.node !== null || (lenient && !entry.ambiguous);
      onChange(listOf([...members, ...entries.filter(goes).map((entry): Member => [labelOf(entry), entry.weight])]));
      setLeftOut(entries.filter((entry) => !goes(entry)));
    },
  });

  function change(list: unknown) {
    adding.reset();
    onChange(list);
  }

  function paste(event: ClipboardEvent) {
    const text = event.clipboardData.getData("text");
    if (!/[\t\r\n,;]/.test(text.trim())) return;
    event.preventDefault();
    adding.mutate(text);
  }

  function drop(event: DragEvent) {
    event.preventDefault();
    adding.mutate(event.dataTransfer.files[0] ?? event.dataTransfer.getData("text"));
  }

  function mend({ given, weight }: ListEntry, label: string) {
    change(listOf([...members.filter(([name]) => name !== given), [label, weight]]));
    setLeftOut(leftOut.filter((entry) => entry.given !== given));
  }

  const armed = picking === parameter.name;
  return (
    <div className="stack tight" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <div className="row">
        <NodeSearch
          {...aria}
          graphId={graph!.id}
          placeholder={(!members.length && automaticText(parameter)) || "Search, or paste a list"}
          title="Search for a node, or paste or drop a list"
          onChoose={({ label }) =>
            chips.some(([name]) => name === label) || change(withToggled(listOf(members), label))
          }
          onEnter={adding.mutate}
          onPaste={paste}
        />
        <IconButton
          icon={MousePointerClick}
          label="Pick nodes on the picture"
          aria-pressed={armed}
          onClick={() => setPicking?.(armed ? null : parameter.name)}
        />
      </div>
      {chips.length > 0 && (
        <ul className="row wrap">
          {chips.slice(-MOST_CHIPS).map(([label, weight]) => {
            const name = entryOf.get(label)?.node?.name ?? label;
            return (
              <li key={label} className="chip">
                <span className="clipped">{name}</span>
                {weight !== null && <span className="muted">{formatNumber(weight)}</span>}
                <button
                  type="button"
                  className="row"
                  aria-label={`Remove ${name}`}
                  onClick={() => change(withToggled(listOf(members), label))}
                >
                  <X />
                </button>
              </li>
            );
          })}
          {chips.length > MOST_CHIPS && <li className="hint">and {formatNumber(chips.length - MOST_CHIPS)} more</li>}
        </ul>
      )}
      <div className="row wrap">
        <FileButton className="small" onFile={adding.mutate}>
          Open a list
        </FileButton>
        {members.length > 1 && (
          <button
            type="button"
            className="button small"
            onClick={() => {
              change([]);
              setLeftOut([]);
            }}
          >
            Clear
          </button>
        )}
      </div>
      <Problem error={adding.error} />
      {adding.data && adding.data.entries.length > 1 && (
        <p className="hint" aria-live="polite">
          Matched {formatNumber(adding.data.entries.filter(({ node }) => node).length)} of{" "}
          {counted(adding.data.entries.length, "name")}
          {adding.data.column !== null && ` by “${adding.data.column}”`}.
        </p>
      )}
      <Unmatched entries={[...strays, ...leftOut]} onMend={mend} />
    </div>
  );
}

function Unmatched({ entries, onMend }: { entries: ListEntry[]; onMend: (wrong: ListEntry, label: string) => void }) {
  if (!entries.length) return null;
  return (
    <Notice tone="caution">
      {counted(entries.length, "name")} matched no {entries.some(({ ambiguous }) => ambiguous) && "single "}node:
      {entries.slice(0, MOST_UNMATCHED_SHOWN).map((wrong) => (
        <span key={wrong.given} className="row wrap">
          “{wrong.given}”{wrong.near.length > 0 && <span className="muted">perhaps</span>}
          {wrong.near.map(({ label, name }) => (
            <button key={label} type="button" className="link" onClick={() => onMend(wrong, label)}>
              {wrong.ambiguous && name !== label ? `${name} (${label})` : name}
            </button>
          ))}
        </span>
      ))}
      {entries.length > MOST_UNMATCHED_SHOWN && `and ${formatNumber(entries.length - MOST_UNMATCHED_SHOWN)} more`}
    </Notice>
  );
}

function labelOf({ given, node }: ListEntry): string {
  return node?.label ?? given;
}
