import type { ReactNode } from "react";
import { logIn, useAccount } from "../api/accounts";
import { shareKey } from "../api/sharing";
import { WalkDrawing } from "../ui/WalkDrawing";
import { ErrorPage } from "./ErrorPage";
import { Page } from "./Page";
import { CredentialsForm } from "../accounts/CredentialsForm";

/** Where the server has accounts, the login stands in for any page, which then opens at the same address. */
export function LoginGate({ children }: { children: ReactNode }) {
  const { data: account, error, errorUpdateCount } = useAccount();
  if (!account) return errorUpdateCount ? <ErrorPage message={error?.message ?? "Trying the server again."} /> : null;
  if (!account.accounts || account.user || shareKey) return children;
  return (
    <Page>
      <main className="sheet narrow login">
        <WalkDrawing />
        <div className="card stack">
          <h1>Log in</h1>
          <CredentialsForm
            fields={[
              ["User name", "username"],
              ["Password", "current-password"],
            ]}
            action="Log in"
            send={logIn}
          />
          <p className="hint">For an account or a new password, ask whoever runs this server.</p>
        </div>
      </main>
    </Page>
  );
}
