import { QueryClient } from "@tanstack/react-query";
import createClient from "openapi-fetch";
import type { paths } from "./schema";
import { shareKey, withShareKey } from "./sharing";
import type { Account, Graph, Run } from "./types";

/** A sentence for the user, and the parameter that it is about. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly parameter: string | null = null,
  ) {
    super(message);
  }
}

declare module "@tanstack/react-query" {
  interface Register {
    defaultError: ApiError;
  }
}

export const api = createClient<paths>();

api.use({
  onRequest({ request }) {
    if (request.method === "GET") return shareKey ? new Request(withShareKey(request.url), request) : request;
    for (const [name, value] of Object.entries(guardHeaders())) request.headers.set(name, value);
    return request;
  },
});

/** What a server with accounts wants with each change, as proof that it comes from this page. */
export function guardHeaders(): Record<string, string> {
  const account = cache.getQueryData<Account>(["account"]);
  return account?.accounts ? { "X-CSRFToken": account.csrf_token } : {};
}

// What is stored changes only when this page asks for it, and a server on loopback needs no network.
export const cache = new QueryClient({
  defaultOptions: {
    queries: { staleTime: Infinity, retry: false, networkMode: "always" },
    mutations: { networkMode: "always" },
  },
});

export function unreachable(): never {
  throw new ApiError("The server does not answer. Check that Walkscope is still running, and try again.");
}

export function refusal(status: number, body: unknown): ApiError {
  // The login has run out, and the page should ask for it again.
  if (status === 401) void cache.invalidateQueries({ queryKey: ["account"] });
  const { error, parameter } = (body ?? {}) as { error?: string; parameter?: string | null };
  return new ApiError(error ?? `The server could not do that (status ${status}).`, parameter);
}

/** The body of a good answer. Anything else becomes an ApiError. */
export async function body<Data>(
  request: Promise<{ data?: Data; error?: unknown; response: Response }>,
): Promise<Data> {
  const { data, error, response } = await request.catch(unreachable);
  if (!response.ok) throw refusal(response.status, error);
  return data as Data;
}

export function about(id: string) {
  return { params: { path: { id } } };
}

type Work = Graph | Run;

export function isBusy({ status }: Work): boolean {
  return status === "queued" || status === "running";
}

export function failureOf({ error, error_parameter }: Work): ApiError | null {
  return error ? new ApiError(error, error_parameter) : null;
}

// The server answers as soon as the work ends, so this only sets how often its progress is shown.
const WAIT_SECONDS = 0.8;

/** Like `about`. If the work is known to be under way, the server holds its answer back for a while. */
export function awaiting(id: string, known: Work | undefined) {
  return { params: { path: { id }, query: known && isBusy(known) ? { wait: WAIT_SECONDS } : {} } };
}

/** The pause between requests. It grows a little, since a crowded server answers without waiting. */
export function whileBusy({
  state,
}: {
  state: { data?: Work; error: ApiError | null; dataUpdateCount: number };
}): number | false {
  if (!state.data || !isBusy(state.data)) return false;
  return state.error ? 1000 : Math.min(20 * state.dataUpdateCount, 200);
}
