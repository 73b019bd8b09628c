/** Serves one of the widget's files, or gives undefined if there is none of that name. */
export async function assetResponse(name: string, request: Request): Promise<Response | undefined> {
  const { ASSETS, VERSION } = await import("./generated/assets.ts");
  if (!Object.hasOwn(ASSETS, name)) return undefined;
  const headers = {
    "content-type": `text/${name.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`,
    // A worker lives under its own script's policy, so it may use WebAssembly where the page may not.
    "content-security-policy": "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'",
    // The names carry no version, so a cached copy is checked on each use and never outlives an upgrade.
    "cache-control": "public, no-cache",
    etag: `"${VERSION}"`,
    "access-control-allow-origin": "*",
    "x-content-type-options": "nosniff",
  };
  const fresh = request.headers.get("if-none-match")?.includes(headers.etag);
  return new Response(fresh ? null : ASSETS[name], { status: fresh ? 304 : 200, headers });
}
