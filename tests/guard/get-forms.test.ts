import express from "express";
import { describe, expect, test } from "vitest";
import { openSite } from "../adapters/client.ts";
import { bareSubject, expressSubject, fastifySubject, honoSubject, nodeSubject } from "../adapters/subjects.ts";

const FROM_OWN_PAGE = { accept: "text/html", "sec-fetch-site": "same-origin" };
const query = (fields) => `/submit?${new URLSearchParams(fields)}`;

describe.each([
  ["Express", expressSubject(express, "before")],
  ["Fastify", fastifySubject("preHandler", {})],
  ["Hono", honoSubject()],
  ["node:http", nodeSubject],
  ["createGuard alone", bareSubject],
])("a GET form on %s", (_title, subject) => {
  const guarded = (policy) => openSite(subject, { routes: { "/submit": [policy] } });

  test("passes once, and its token is in no event", async () => {
    const site = await guarded({});
    const fields = await site.solved();
    expect((await site.get(query({ q: "leeks", ...fields }))).json.captcha.ok).toBe(true);
    expect((await site.get(query(fields))).json.reason).toBe("spent");
    expect(JSON.stringify(site.events)).not.toContain(fields.captcha_token);
  });

  test("lends its query to no POST", async () => {
    const site = await guarded({});
    expect((await site.post(query(await site.solved()), {})).json.reason).toBe("missing");
  });

  test("comes back from the challenge page without its token", async () => {
    const site = await guarded({ confirm: true });
    const refused = await site.get("/submit?q=a%20b&captcha%5Ftoken=stale&captcha_answer=x&page=2");
    const back = await site.post(refused.headers.get("location"), await site.solved());
    expect(back.headers.get("location")).toBe("/submit?q=a%20b&page=2");
  });

  test("is offered again without its token", async () => {
    const site = await guarded({ onFailure: "challenge" });
    const { text } = await site.get(query({ q: "leeks", captcha_token: "stale" }), FROM_OWN_PAGE);
    expect(text).toContain('<form method="get"><input type="hidden" name="q" value="leeks"><script');
    expect(text).not.toContain("stale");
  });
});
