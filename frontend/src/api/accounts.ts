import { useQuery } from "@tanstack/react-query";
import { api, body, cache } from "./client";
import type { Account } from "./types";

export function useAccount() {
  return useQuery({ queryKey: ["account"], queryFn: () => body(api.GET("/api/v1/account/")) });
}

export function refreshAccount() {
  return cache.invalidateQueries({ queryKey: ["account"] });
}

export function logIn(username: string, password: string) {
  return body(api.POST("/api/v1/account/login/", { body: { username, password } })).then(changeUser);
}

export function logOut() {
  return body(api.POST("/api/v1/account/logout/")).then(changeUser);
}

export async function changePassword(old_password: string, new_password: string) {
  const account = await body(api.POST("/api/v1/account/password/", { body: { old_password, new_password } }));
  cache.setQueryData(["account"], account);
}

export function useTokens() {
  return useQuery({ queryKey: ["tokens"], queryFn: () => body(api.GET("/api/v1/account/tokens/")), staleTime: 0 });
}

export async function makeToken(name: string) {
  const token = await body(api.POST("/api/v1/account/tokens/", { body: { name } }));
  await cache.invalidateQueries({ queryKey: ["tokens"] });
  return token;
}

export async function revokeToken(id: string) {
  await body(api.DELETE("/api/v1/account/tokens/{id}/", { params: { path: { id } } }));
  await cache.invalidateQueries({ queryKey: ["tokens"] });
}

/** Nothing that one user was shown may stay for the next. */
function changeUser(account: Account): void {
  cache.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== "account" });
  cache.getMutationCache().clear();
  cache.setQueryData(["account"], account);
}
