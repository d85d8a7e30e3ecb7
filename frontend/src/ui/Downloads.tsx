import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { withShareKey } from "../api/sharing";
import { download } from "../api/transfers";
import { Problem } from "./Notice";
import { Spinner } from "./Working";

export interface Offer {
  label: string;
  url: string;
  help?: string;
}

/** Links to files that the server may first have to build. */
export function Downloads({ offers, bare, children }: { offers: Offer[]; bare?: boolean; children?: ReactNode }) {
  const [waiting, setWaiting] = useState<string[]>([]);
  const fetching = useMutation({
    mutationFn: (url: string) => download(withShareKey(url)),
    onMutate: (url) => setWaiting((urls) => [...urls, url]),
    onSettled: (_data, _error, url) => setWaiting((urls) => urls.filter((each) => each !== url)),
  });
  return (
    <>
      <div className="row wrap">
        {offers.map(({ label, url, help }) => (
          <a
            key={url}
            href={withShareKey(url)}
            title={help}
            className="button small"
            aria-busy={waiting.includes(url)}
            onClick={(event) => {
              event.preventDefault();
              if (!waiting.includes(url)) fetching.mutate(url);
            }}
          >
            {waiting.includes(url) ? <Spinner /> : !bare && <Download />}
            {label}
          </a>
        ))}
        {children}
      </div>
      <Problem error={fetching.error} />
    </>
  );
}
