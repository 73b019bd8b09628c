import { type Context, Hono } from "hono";
import { peerAddress } from "../../core/address.ts";
import { readBody, SMALL_BODY } from "../../http/body/read.ts";
import { createGate, type Gate, type GateOptions } from "../../index.ts";
import type { Env } from "../services.ts";
import { DEMO_KINDS } from "./kinds.ts";
import { signUpPage, welcomePage } from "./pages.ts";
import { DEMO_STYLE } from "./style.ts";

const POLICY = "default-src 'self'; require-trusted-types-for 'script'";

const kindOf = (asked = ""): string => (Object.hasOwn(DEMO_KINDS, asked) ? asked : Object.keys(DEMO_KINDS)[0]);

/** A sign-up form for each kind of challenge. The kind's name is the form's action; the server mounts `gate`. */
export function createDemo(options: GateOptions = {}): { app: Hono<Env>; gate: Gate } {
  const actions = Object.entries(DEMO_KINDS).map(([name, { create }]) => [name, { challenge: create() }]);
  const gate = createGate({ ...options, actions: Object.fromEntries(actions) });
  const app = new Hono<Env>();
  const headers = { "content-security-policy": POLICY, "cache-control": "no-store" };

  const widgetFor = (c: Context<Env>, action: string): Promise<string> =>
    gate.html({
      action,
      render: DEMO_KINDS[action].needsScript ? "widget" : "both",
      request: c.req.raw,
      client: { ip: peerAddress(c.env.incoming.socket) },
    });

  app.get("/demo.css", (c) => c.body(DEMO_STYLE, 200, { "content-type": "text/css" }));

  app.get("/", async (c) => {
    const kind = kindOf(c.req.query("kind"));
    return c.html(signUpPage(kind, await widgetFor(c, kind), { name: "", email: "" }), 200, headers);
  });

  app.post("/signup", async (c) => {
    const body = await readBody(c.req.raw, SMALL_BODY);
    if (body === "too-large") return c.text("That is too much text.", 413);
    const kind = kindOf(c.req.query("kind"));
    const verdict = await gate.check(c.req.raw, { action: kind, client: { ip: peerAddress(c.env.incoming.socket) } });
    const [name, email] = ["name", "email"].map((key) => {
      const value = typeof body === "object" && body.fields(key);
      return typeof value === "string" ? value : "";
    });
    if (verdict.ok) return c.html(welcomePage(kind, name, verdict), 200, headers);
    const widget = await widgetFor(c, kind);
    return c.html(signUpPage(kind, widget, { name, email, problem: verdict.message }), 403, headers);
  });

  return { app, gate };
}
