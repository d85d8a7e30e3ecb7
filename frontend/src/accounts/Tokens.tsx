import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { makeToken, revokeToken, useTokens } from "../api/accounts";
import { formatMoment } from "../format";
import { Copyable } from "../ui/Copyable";
import { Problem } from "../ui/Notice";
import { Section } from "../ui/Section";

export function Tokens() {
  const tokens = useTokens();
  const [name, setName] = useState("");
  const making = useMutation({ mutationFn: makeToken, onSuccess: () => setName("") });
  const revoking = useMutation({ mutationFn: revokeToken });
  const made = tokens.data?.some(({ id }) => id === making.data?.id) && making.data;
  return (
    <Section title="API tokens">
      <p className="hint">
        A program acts as you by sending the header <code>Authorization: Bearer TOKEN</code>.
      </p>
      {tokens.data?.map((token) => (
        <div key={token.id} className="row">
          <span className="clipped grow">{token.name}</span>
          <span className="hint">{token.last_used ? `used ${formatMoment(token.last_used)}` : "never used"}</span>
          <button
            className="button small"
            aria-label={`Revoke ${token.name}`}
            onClick={() => revoking.mutate(token.id)}
          >
            Revoke
          </button>
        </div>
      ))}
      {made && (
        <>
          <Copyable label="New token" text={made.key} />
          <p className="hint">Copy it now: it is shown only this once.</p>
        </>
      )}
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          making.mutate(name);
        }}
      >
        <input
          type="text"
          aria-label="Token’s name"
          placeholder="What is it for?"
          required
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <button className="button" disabled={making.isPending}>
          Make a token
        </button>
      </form>
      <Problem error={making.error ?? revoking.error ?? tokens.error} />
    </Section>
  );
}
