import { type ComponentProps, type KeyboardEvent, useId, useState } from "react";
import { firstHit, useNodeSearch } from "../api/graphs";
import type { NodeHit } from "../api/types";
import { useDebounced } from "../ui/useDebounced";

interface Props extends Omit<ComponentProps<"input">, "onSelect"> {
  graphId: string;
  onChoose: (node: NodeHit) => void;
  /** Enter was pressed before any hit for this text was on show. */
  onEnter?: (text: string) => void;
}

/** A box that offers the graph's nodes as their names are typed. */
export function NodeSearch({ graphId, onChoose, onEnter, ...input }: Props) {
  const id = useId();
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const [focused, setFocused] = useState(false);
  const wanted = text.trim();
  const asked = useDebounced(wanted);
  const search = useNodeSearch(graphId, asked);
  const current = asked === wanted && !search.isPlaceholderData && search.data !== undefined;
  const hits = search.data ?? [];
  const open = focused && wanted !== "" && (search.data !== undefined || search.isError);

  function choose(node: NodeHit) {
    setText("");
    onChoose(node);
  }

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && hits.length) setActive((active + step + hits.length) % hits.length);
    else if (event.key === "Escape" && text) setText("");
    else if (event.key !== "Enter" || !wanted) return;
    else if (current && hits[active]) choose(hits[active]);
    else if (onEnter) {
      onEnter(wanted);
      setText("");
    } else {
      // Enter came before the hits did, and means the first of them.
      void firstHit(graphId, wanted).then((hit) => hit && choose(hit));
    }
    event.preventDefault();
  }

  return (
    <div className="combo grow">
      <input
        {...input}
        type="text"
        role="combobox"
        autoComplete="off"
        spellCheck={false}
        aria-expanded={open}
        aria-controls={id}
        aria-activedescendant={open && hits[active] ? `${id}-${active}` : undefined}
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      />
      {/* A press on the list must not take the focus from the box, which would close the list before the click. */}
      <ul id={id} role="listbox" aria-label="Nodes" hidden={!open} onMouseDown={(event) => event.preventDefault()}>
        {hits.map((hit, position) => (
          <li
            key={hit.node}
            id={`${id}-${position}`}
            role="option"
            aria-selected={position === active}
            onClick={() => choose(hit)}
          >
            {hit.name}
            {hit.name !== hit.label && <span className="muted"> {hit.label}</span>}
          </li>
        ))}
        {!hits.length && <li className="muted">{search.error?.message ?? "No node has a name like that."}</li>}
      </ul>
    </div>
  );
}
