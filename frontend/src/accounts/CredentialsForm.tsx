import { useMutation } from "@tanstack/react-query";
import { useId } from "react";
import { Notice, Problem } from "../ui/Notice";

interface Props {
  /** Two fields: each one's label, and what a password manager should make of it. */
  fields: [label: string, autoComplete: "username" | "current-password" | "new-password"][];
  action: string;
  send: (first: string, second: string) => Promise<unknown>;
  success?: string;
}

export function CredentialsForm({ fields, action, send, success }: Props) {
  const id = useId();
  const sending = useMutation({
    async mutationFn(form: HTMLFormElement) {
      await send(...([...new FormData(form).values()] as [string, string]));
      form.reset();
    },
  });
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        sending.mutate(event.currentTarget);
      }}
    >
      {fields.map(([label, kind]) => (
        <div key={kind} className="field">
          <label htmlFor={id + kind}>{label}</label>
          <input
            id={id + kind}
            name={kind}
            type={kind === "username" ? "text" : "password"}
            autoComplete={kind}
            autoCapitalize="none"
            required
          />
        </div>
      ))}
      <Problem error={sending.error} />
      {success && sending.isSuccess && <Notice>{success}</Notice>}
      <button className="button primary" disabled={sending.isPending}>
        {action}
      </button>
    </form>
  );
}
