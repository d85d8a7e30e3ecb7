/** The key of the shared link that opened this page. With one, the page is read-only and needs no login. */
export const shareKey = new URLSearchParams(location.search).get("share") || null;

export function withShareKey(url: string, key = shareKey): string {
  if (!key) return url;
  const address = new URL(url, location.origin);
  address.searchParams.set("share", key);
  return address.href;
}
