import { ApiError, guardHeaders, refusal, unreachable } from "./client";
import type { Graph } from "./types";

export interface Upload {
  fields: Record<string, File | null>;
  onProgress: (share: number) => void;
  signal: AbortSignal;
}

/** Post files that make a graph. Unlike fetch, XMLHttpRequest tells how much has been sent. */
export async function upload(url: string, { fields, onProgress, signal }: Upload): Promise<Graph> {
  const form = new FormData();
  for (const [name, file] of Object.entries(fields)) if (file) form.append(name, await readable(file));
  const request = new XMLHttpRequest();
  request.open("POST", url);
  for (const [name, value] of Object.entries(guardHeaders())) request.setRequestHeader(name, value);
  request.responseType = "json";
  request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
  signal.addEventListener("abort", () => request.abort());
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(form);
  });
  if (request.status === 0) unreachable();
  if (request.status >= 400) throw refusal(request.status, request.response);
  return request.response as Graph;
}

/** A dropped folder looks like a file until it is read, and would then pass for a fault of the network. */
async function readable(file: File): Promise<File> {
  try {
    await file.slice(0, 1).arrayBuffer();
    return file;
  } catch {
    throw new ApiError(`“${file.name}” cannot be opened. Choose a file, not a folder.`);
  }
}

/** Fetch a file and then save it, so that a refusal shows as its sentence instead of being saved in its place. */
export async function download(url: string): Promise<void> {
  const response = await fetch(url).catch(unreachable);
  if (!response.ok) throw refusal(response.status, await response.json().catch(() => null));
  save(await response.blob().catch(unreachable), fileName(response.headers.get("Content-Disposition")));
}

export function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function fileName(disposition: string | null): string {
  const encoded = disposition?.match(/filename\*=utf-8''([^;]+)/i)?.[1];
  if (encoded) return decodeURIComponent(encoded);
  return disposition?.match(/filename="((?:\\.|[^"])*)"/)?.[1]?.replace(/\\(.)/g, "$1") ?? "";
}
