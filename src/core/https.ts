/**
 * Whether the visitor's browser used HTTPS, to this process or to a proxy in front of it. Each proxy of a chain may
 * append to `X-Forwarded-Proto`, so its first entry is the browser's.
 */
export function isSecure({ url, headers }: { url: string; headers: Pick<Headers, "get"> }): boolean {
  return url.startsWith("https:") || /^https *(?:,|$)/i.test(headers.get("x-forwarded-proto") ?? "");
}
