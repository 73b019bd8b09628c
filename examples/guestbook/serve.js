// The back end that the React and Vue examples share.
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { serve } from "@hono/node-server";
import { getConnInfo } from "@hono/node-server/conninfo";
import { build } from "esbuild";
import { Hono } from "hono";
import { createGate } from "postern";

/** Serves the page that `render` gives, and a bundle of the module at `client` to hydrate it. `alias` is esbuild's. */
export async function serveGuestbook({ title, render, client, alias }) {
  const gate = createGate();
  const clientOf = (c) => ({ ip: getConnInfo(c).remote.address });
  const app = new Hono();

  app.all("/captcha/*", (c) => gate.fetch(c.req.raw, clientOf(c)));

  app.post("/sign", async (c) => {
    const verdict = await gate.check(c.req.raw, { action: "sign", client: clientOf(c) });
    if (!verdict.ok) return c.json({ message: verdict.message }, 403);
    const { name } = await c.req.parseBody();
    return c.json({ message: `Thank you, ${name}.` });
  });

  app.get("/", async (c) =>
    c.html(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/assets/style.css">
<script type="module" src="/assets/client.js"></script>
<main>${await render()}</main>`),
  );

  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL(".", client)),
    entryPoints: { client: fileURLToPath(client), style: fileURLToPath(new URL("style.css", import.meta.url)) },
    bundle: true,
    splitting: true,
    format: "esm",
    outdir: "assets",
    write: false,
    alias,
  });
  for (const { path, text } of outputFiles) {
    const type = path.endsWith(".css") ? "text/css" : "text/javascript";
    app.get(`/assets/${basename(path)}`, (c) => c.body(text, 200, { "content-type": type }));
  }

  serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 3000) }, ({ port }) =>
    console.log(`Open http://127.0.0.1:${port}`),
  );
}
