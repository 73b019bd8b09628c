import { publicResponse } from "./responses.ts";

/** Serves one of the widget's files, or gives undefined if there is none of that name. */
export async function assetResponse(name: string, request: Request): Promise<Response | undefined> {
  const { ASSETS, VERSION } = await import("./generated/assets.ts");
  if (!Object.hasOwn(ASSETS, name)) return undefined;
  const response = publicResponse(
    request,
    name.endsWith(".css") ? "text/css" : "text/javascript",
    ASSETS[name],
    VERSION,
  );
  // A worker lives under its own script's policy, so it may use WebAssembly where the page may not.
  response.headers.set("content-security-policy", "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'");
  return response;
}
