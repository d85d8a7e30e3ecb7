import { useMutation } from "@tanstack/react-query";
import { CircleUser, LogOut } from "lucide-react";
import { useState } from "react";
import { useLocation } from "wouter";
import { changePassword, logOut, refreshAccount, useAccount } from "../api/accounts";
import { shareKey } from "../api/sharing";
import { formatBytes } from "../format";
import { Dialog } from "../ui/Dialog";
import { Facts } from "../ui/Facts";
import { Problem } from "../ui/Notice";
import { CredentialsForm } from "./CredentialsForm";
import { Tokens } from "./Tokens";

/** The user's name, which opens their account. Nothing where nobody is logged in. */
export function AccountButton() {
  const [, navigate] = useLocation();
  const user = useAccount().data?.user;
  const [open, setOpen] = useState(false);
  const leaving = useMutation({ mutationFn: () => logOut().then(() => navigate("/")) });
  if (!user || shareKey) return null;
  const limit = user.storage_limit ? ` of ${formatBytes(user.storage_limit)}` : "";
  return (
    <>
      <button
        className="button small"
        aria-label={`Account: ${user.name}`}
        onClick={() => {
          setOpen(true);
          void refreshAccount();
        }}
      >
        <CircleUser /> {user.name}
      </button>
      {open && (
        <Dialog title={user.name} onClose={() => setOpen(false)}>
          <Facts
            facts={[
              ["Storage", formatBytes(user.storage_used) + limit],
              ["Jobs at once", user.job_limit || "no limit"],
            ]}
          />
          <Tokens />
          <details>
            <summary>Change the password</summary>
            <CredentialsForm
              fields={[
                ["Present password", "current-password"],
                ["New password", "new-password"],
              ]}
              action="Change the password"
              send={changePassword}
              success="The password is changed."
            />
          </details>
          <Problem error={leaving.error} />
          <div className="row">
            {user.admin && <a href="/admin/">Manage users</a>}
            <button className="button last" onClick={() => leaving.mutate()}>
              <LogOut /> Log out
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}
