import { useMutation } from "@tanstack/react-query";
import { Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { Dialog } from "./Dialog";
import { IconButton } from "./IconButton";
import { Problem } from "./Notice";

interface Props {
  name: string;
  /** What deleting takes with it. */
  loss: string;
  rename: (name: string) => Promise<unknown>;
  remove: () => Promise<unknown>;
}

/** Rename and delete, for a stored graph or run. */
export function ItemActions({ name, loss, rename, remove }: Props) {
  const [asking, setAsking] = useState<"rename" | "delete" | null>(null);
  const [draft, setDraft] = useState(name);
  const action = useMutation({ mutationFn: (act: () => Promise<unknown>) => act(), onSuccess: () => setAsking(null) });

  function ask(what: typeof asking) {
    action.reset();
    setDraft(name);
    setAsking(what);
  }

  return (
    <span className="item-actions">
      <IconButton icon={Pencil} label={`Rename ${name}`} onClick={() => ask("rename")} />
      <IconButton icon={Trash2} label={`Delete ${name}`} onClick={() => ask("delete")} />
      {asking && (
        <Dialog title={`${asking === "rename" ? "Rename" : "Delete"} “${name}”`} onClose={() => setAsking(null)}>
          <form
            className="stack"
            onSubmit={(event) => {
              event.preventDefault();
              action.mutate(asking === "rename" ? () => rename(draft) : remove);
            }}
          >
            {asking === "rename" ? (
              <input type="text" aria-label="Name" value={draft} onChange={(event) => setDraft(event.target.value)} />
            ) : (
              <p>{loss} This cannot be undone.</p>
            )}
            <Problem error={action.error} />
            <button className={`button ${asking === "rename" ? "primary" : "danger"}`} disabled={action.isPending}>
              {asking === "rename" ? "Rename" : "Delete"}
            </button>
          </form>
        </Dialog>
      )}
    </span>
  );
}
