import { useMutation } from "@tanstack/react-query";
import { useRef, useState } from "react";
import { useLocation } from "wouter";
import { graphAddress } from "../addresses";
import type { Upload } from "../api/transfers";
import type { Graph } from "../api/types";

/** Send files with progress and a way to stop, and then go to the graph that they make. */
export function useUpload(send: (upload: Upload) => Promise<Graph>) {
  const [, navigate] = useLocation();
  const [progress, setProgress] = useState(0);
  const stopping = useRef<AbortController>(null);
  const sending = useMutation({
    mutationFn(fields: Upload["fields"]) {
      setProgress(0);
      stopping.current = new AbortController();
      return send({ fields, onProgress: setProgress, signal: stopping.current.signal });
    },
  });
  return {
    start: (fields: Upload["fields"]) => sending.mutate(fields, { onSuccess: ({ id }) => navigate(graphAddress(id)) }),
    error: sending.error,
    /** For `Working`, while the upload lasts. */
    working: sending.isPending && {
      label: `Uploading ${Object.values(sending.variables)[0]?.name}`,
      progress,
      onCancel() {
        sending.reset();
        stopping.current?.abort();
      },
    },
  };
}
