import { useMutation } from "@tanstack/react-query";
import { Link2 } from "lucide-react";
import { useState } from "react";
import { runAddress } from "../addresses";
import { useAccount } from "../api/accounts";
import { shareRun } from "../api/runs";
import { shareKey, withShareKey } from "../api/sharing";
import type { Run } from "../api/types";
import { Copyable } from "../ui/Copyable";
import { Dialog } from "../ui/Dialog";
import { Problem } from "../ui/Notice";

/** Make or revoke a run's read-only link. Nothing where the server has no accounts. */
export function ShareButton({ run }: { run: Run }) {
  const user = useAccount().data?.user;
  const [open, setOpen] = useState(false);
  const sharing = useMutation({ mutationFn: (shared: boolean) => shareRun(run.id, shared) });
  if (!user || shareKey) return null;
  return (
    <>
      <button className="button small last" onClick={() => setOpen(true)}>
        <Link2 /> {run.share ? "Shared" : "Share"}
      </button>
      {open && (
        <Dialog title="Share this run" onClose={() => setOpen(false)}>
          <p>
            Anyone with the link can see and download this run and its whole graph, with no login. They can change
            nothing, and see none of your other runs.
          </p>
          {run.share && <Copyable label="Link" text={withShareKey(runAddress(run) + location.search, run.share)} />}
          <Problem error={sharing.error} />
          <button
            className={`button ${run.share ? "" : "primary"}`}
            disabled={sharing.isPending}
            onClick={() => sharing.mutate(!run.share)}
          >
            {run.share ? "Revoke the link" : "Make a link"}
          </button>
        </Dialog>
      )}
    </>
  );
}
