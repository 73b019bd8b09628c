// A contact form, and a page behind a challenge. Run `node examples/hono/server.js`.
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { html, raw } from "hono/html";
import { createGate } from "postern";
import { postern } from "postern/hono";

// Without POSTERN_SECRET, open forms stop working at a restart.
const gate = createGate({ secret: process.env.POSTERN_SECRET ?? crypto.randomUUID() });
const captcha = postern(gate);
const contact = { action: "contact", onFailure: "challenge" };

// The `html` tag escapes whatever is not marked `raw`.
const page = (title, body) => html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>
  body { max-width: 32rem; margin: 3rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; color: #1c2430 }
  form, label { display: grid; gap: 0.75rem }
  textarea, button { padding: 0.5rem 1rem; border: 1px solid #788394; border-radius: 0.375rem; font: inherit }
  button { justify-self: start; border-color: #2450a8; color: white; background: #2450a8 }
</style>
<main><h1>${title}</h1>${body}</main>
</html>`;

const app = new Hono();
app.use(captcha);

app.get("/", async (c) => {
  const form = html`<form method="post" action="/contact">
      <label>Message <textarea name="message" rows="4" required></textarea></label>
      ${raw(await captcha.html(c, contact))}
      <button>Send</button>
    </form>
    <p>Or <a href="/address">see our address</a>, after a check.</p>`;
  return c.html(page("Write to us", form));
});

app.post("/contact", captcha.protect(contact), async (c) => {
  const { message } = await c.req.parseBody();
  return c.html(
    page("Thank you", html`<p>You passed the ${c.get("captcha").kind} check and wrote:</p><p>${message}</p>`),
  );
});

app.get("/address", captcha.protect({ action: "address", confirm: true }), (c) =>
  c.html(page("Our address", html`<p>hello@example.com</p>`)),
);

serve({ fetch: app.fetch, port: Number(process.env.PORT ?? 3000), hostname: "127.0.0.1" }, ({ port }) =>
  console.log(`Listening on http://127.0.0.1:${port}`),
);
