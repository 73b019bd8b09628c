/*
 * What every adapter must do. `adapterConformance(title, subject)` takes:
 *
 *   subject.start({ gate, options, routes })  starts an app on loopback until the test ends, and gives its origin
 *   subject.header(native, name)              reads a header of the request that `skip` and `action` are given
 *   subject.lacks                             optional: "global" if there is no app-wide `only` or `except`,
 *                                             "ip" if the peer is unknown, "uploads" if the app takes no multipart,
 *                                             "odd paths" if the framework answers malformed paths by itself
 *
 * The app mounts the adapter with `gate` and `options`, and serves:
 *
 *   each path in `routes`, for GET and POST, behind one guard per policy in `routes[path]` (there may be none).
 *     The route sets the cookie `app=1` and replies with the JSON `{ ran: true, captcha, comment, file }`: the verdict
 *     if there is one, the body's field `comment`, and the SHA-256 in hex of its upload `file`. Bodies are JSON,
 *     urlencoded or multipart; `describeBody` in ./client.ts reads all three.
 *   GET /form, with the JSON `{ needs, html }` from the template helpers for the policy `routes["/submit"][0]`.
 *   anything else, with a 404. An error that a policy's callback throws is a 500.
 */
import { randomBytes } from "node:crypto";
import { describe, expect, test, vi } from "vitest";
import { word } from "../support/gates.ts";
import { cookiesOf, multipart, openSite, rawRequest, sha256 } from "./client.ts";

const HTML = { accept: "text/html" };

export function adapterConformance(title, subject) {
  const open = (setup) => openSite(subject, setup);
  const guarded = (policy, gate) => open({ gate, routes: { "/submit": [policy] } });
  const testWith = (feature) => test.skipIf(subject.lacks?.includes(feature));
  describe(title, () => {
    gateRoutes(open, testWith);
    verdicts(guarded, open, subject);
    failures(guarded);
    coverage(open, testWith, subject);
    memory(guarded, open);
    bodies(guarded, testWith);
  });
}

function gateRoutes(open, testWith) {
  test.each(["/captcha", "/api/human"])("serves a challenge, a pass and the widget at %s", async (basePath) => {
    const site = await open({ gate: { basePath } });
    const { token } = (await site.get(basePath)).json;
    const { pass } = (await site.json(`${basePath}/solve`, { token, answer: "sesame" })).json;
    expect((await site.post("/submit", { captcha_token: pass })).json.captcha.ok).toBe(true);
    expect((await site.get(`${basePath}/widget.js`)).headers.get("content-type")).toContain("javascript");
    expect((await site.get("/captcha")).status).toBe(basePath === "/captcha" ? 200 : 404);
  });

  test("serves none of the gate's routes when they are off", async () => {
    const site = await open({ options: { routes: false } });
    expect((await site.get("/captcha")).status).toBe(404);
    expect((await site.post("/submit", await site.solved())).status).toBe(200);
  });

  testWith("ip")("gives the gate the peer's address, and not a forwarded one", async () => {
    const site = await open({ gate: { bind: { ip: true } } });
    const from = async (ip) => {
      const fields = await site.solved({ client: { ip } });
      return (await site.post("/submit", fields, { "cf-connecting-ip": ip })).status;
    };
    expect([await from("127.0.0.1"), await from("192.0.2.1")]).toEqual([200, 403]);
  });
}

function verdicts(guarded, open, { header }) {
  test("runs the route once for a right answer, and refuses a replay", async () => {
    const site = await guarded({ action: "login" });
    const fields = { ...(await site.solved({ action: "login" })), comment: "Grüße & more" };
    expect((await site.post("/submit", fields)).json).toMatchObject({
      comment: "Grüße & more",
      captcha: { ok: true, action: "login", isHuman: true, isRobot: false, flagged: false },
    });
    expect(await site.post("/submit", fields)).toMatchObject({ status: 403, json: { reason: "spent" } });
  });

  test("verifies once when guarded twice", async () => {
    const site = await open({ options: { only: { paths: ["/submit"] } }, routes: { "/submit": [{}, {}] } });
    const fields = { ...(await site.solved()), comment: "once" };
    expect((await site.post("/submit", fields)).json).toMatchObject({ comment: "once", captcha: { ok: true } });
    expect(site.events.filter(({ type }) => type === "verdict")).toHaveLength(1);
    expect((await site.post("/submit", fields)).json.reason).toBe("spent");
  });

  test("gives skip and action the framework's request", async () => {
    const site = await guarded({
      skip: async (native) => header(native, "x-role") === "editor",
      action: (native) => header(native, "x-action") ?? "default",
    });
    expect((await site.post("/submit", {}, { "x-role": "editor" })).json.captcha.kind).toBe("skipped");
    expect((await site.post("/submit", {}, { "x-role": "guest" })).status).toBe(403);
    const fields = await site.solved({ action: "vote" });
    expect((await site.post("/submit", fields, { "x-action": "vote" })).json.captcha.action).toBe("vote");
    expect((await site.get("/form", { "x-role": "editor" })).json).toEqual({ needs: false, html: "" });
    expect((await site.get("/form", { "x-action": "vote" })).json.html).toContain('action="vote"');
  });

  test("reads and renders a route's own field names", async () => {
    const site = await guarded({ fields: { token: "proof", answer: "reply" } });
    const { captcha_token: proof, captcha_answer: reply } = await site.solved();
    expect((await site.post("/submit", await site.solved())).json.reason).toBe("missing");
    expect((await site.post("/submit", { proof, reply })).status).toBe(200);
    expect((await site.get("/form")).json.html).toContain('name="proof"');
  });

  test.each([
    ["Überweg", "u\u0308BERWEG"],
    ["Москва", "мОСКВА"],
  ])("takes %s in another case, from a form, JSON or a header", async (answer, typed) => {
    const site = await guarded({}, { challenge: word(answer) });
    const fields = async () => ({ ...(await site.solved()), captcha_answer: typed });
    const headers = { "captcha-token": (await fields()).captcha_token, "captcha-answer": encodeURIComponent(typed) };
    expect((await site.post("/submit", await fields())).status).toBe(200);
    expect((await site.json("/submit", await fields())).status).toBe(200);
    expect((await site.post("/submit", { comment: typed }, headers)).json.comment).toBe(typed);
  });
}

function failures(guarded) {
  test("refuses in JSON or HTML, as the client accepts", async () => {
    const site = await guarded({ status: 422 });
    expect(await site.post("/submit", {})).toMatchObject({ status: 422, json: { ok: false, reason: "missing" } });
    const page = await site.post("/submit", { ...(await site.solved()), captcha_answer: "no" }, HTML);
    expect([page.status, page.headers.get("content-type")]).toEqual([422, "text/html; charset=utf-8"]);
  });

  test.each(["flag", "observe", () => "continue"])("runs the route on %s", async (onFailure) => {
    const site = await guarded({ onFailure });
    expect((await site.post("/submit", { comment: "spam" })).json).toMatchObject({
      comment: "spam",
      captcha: { ok: false, isHuman: false, isRobot: true, flagged: onFailure === "flag" },
    });
  });

  test("sends a handler's Response whole", async () => {
    const headers = ["a=1", "b=2"].map((cookie) => ["set-cookie", cookie]);
    const site = await guarded({ onFailure: ({ reason }) => new Response(reason, { status: 418, headers }) });
    const reply = await site.post("/submit", {});
    expect([reply.status, reply.text, cookiesOf(reply)]).toEqual([418, "missing", "a=1; b=2"]);
  });

  test("does not run the route if a callback throws", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const site = await guarded({ skip: () => Promise.reject(new Error("No session store")) });
    expect((await site.post("/submit", {})).status).toBe(500);
    log.mockRestore();
  });

  test("offers to send a same-origin post on, and no other", async () => {
    const site = await guarded({ onFailure: "challenge" });
    const from = (origin) => site.post("/submit", { comment: "my essay" }, { ...HTML, origin });
    expect(await from(site.url)).toMatchObject({ status: 403, text: expect.stringContaining('value="my essay"') });
    expect((await from("https://other.test")).text).not.toContain("my essay");
  });
}

function coverage(open, testWith, subject) {
  const routes = { "/submit": [], "/open": [] };
  const policies = [{ only: { methods: ["POST"], paths: ["/submit"] } }, { except: { paths: ["/open"] } }];
  const SPELLINGS = [
    ...["/submit", "/SUBMIT", "/submit/", "/%73ubmit", "//submit", "/submit;a", "/submit?/open", "/submit#/open"],
    ...["/open/../submit", "/submit\\#", "*submit", "http://localhost/submit", "http://localhost?/submit"],
  ];

  for (const options of policies) {
    testWith("global")(`guards every spelling of a path under ${Object.keys(options)}`, async () => {
      const site = await open({ options, routes });
      expect((await site.post("/open", {})).json).toEqual({ ran: true });
      expect((await site.get("/submit")).json).toEqual({ ran: true });
      expect((await site.post("/submit", await site.solved())).json.captcha.ok).toBe(true);
      for (const path of SPELLINGS) {
        expect([308, 400, 403, 404], path).toContain((await rawRequest(site.url, { method: "POST", path })).status);
      }
    });
  }

  test("applies a route's own only", async () => {
    const site = await open({ routes: { "/submit": [{ only: { methods: ["POST"] } }] } });
    expect([(await site.get("/submit")).status, (await site.post("/submit", {})).status]).toEqual([200, 403]);
  });

  test("survives a malformed Host header or address", async () => {
    const site = await open();
    const hosts = ["a b", "[", "x:99999", "user:word@x", "x/captcha?"].map((host) => ({ headers: { host } }));
    const paths = ["/%", "/captcha/media/%E0%A4%A", "//"].map((path) => ({ path }));
    for (const odd of [...hosts, ...(subject.lacks?.includes("odd paths") ? [] : paths)]) {
      const { status } = await rawRequest(site.url, { method: "POST", path: "/submit", ...odd });
      expect([308, 400, 403, 404, 405], JSON.stringify(odd)).toContain(status);
    }
  });
}

function memory(guarded, open) {
  test("remembers a success for its uses, beside the app's cookie", async () => {
    const policy = { remember: { uses: 2 } };
    const site = await open({ routes: { "/submit": [policy, policy] } });
    expect((await site.get("/form")).json).toEqual({ needs: true, html: expect.stringContaining("<postern-captcha") });
    const cookie = cookiesOf(await site.post("/submit", await site.solved()));
    expect(cookie).toMatch(/^app=1; postern_[^;]+$/);
    expect((await site.get("/form", { cookie })).json).toEqual({ needs: false, html: "" });
    const again = async () => (await site.post("/submit", {}, { cookie })).json.captcha?.kind;
    expect([await again(), await again(), await again()]).toEqual(["remembered", "remembered", undefined]);
  });

  test("sends a visitor to the challenge page and back", async () => {
    const site = await guarded({ confirm: true });
    const page = (await site.get("/submit?tab=2", HTML)).headers.get("location");
    expect((await site.get(page, HTML)).text).toContain("<postern-captcha");
    const back = await site.post(page, await site.solved(), { ...HTML, origin: site.url });
    expect([back.status, back.headers.get("location")]).toEqual([303, "/submit?tab=2"]);
    expect((await site.get("/submit?tab=2", { cookie: cookiesOf(back) })).json.captcha.kind).toBe("remembered");
  });
}

function bodies(guarded, testWith) {
  const bytes = randomBytes(700_000);

  for (const order of ["before", "after"]) {
    testWith("uploads")(`keeps an upload whole with the token ${order} it`, async () => {
      const site = await guarded({});
      const [fields, file] = [{ ...(await site.solved()), comment: "photo" }, new Blob([bytes])];
      const body = multipart(order === "before" ? { ...fields, file } : { file, ...fields });
      const { json } = await site.send("/submit", { method: "POST", body });
      expect(json).toMatchObject({ file: sha256(bytes), comment: "photo", captcha: { ok: true } });
    });
  }

  testWith("uploads")("leaves a body past the limit alone when the token is in a header", async () => {
    const site = await guarded({}, { bodyLimit: 1024 });
    const headers = { "captcha-token": (await site.solved()).captcha_token, "captcha-answer": "sesame" };
    const body = multipart({ file: new Blob([bytes]) });
    expect((await site.send("/submit", { method: "POST", headers, body })).json.file).toBe(sha256(bytes));
  });

  test("refuses a token that is sent twice or is not text", async () => {
    const site = await guarded({});
    const fields = await site.solved();
    const token = fields.captcha_token;
    expect((await site.post("/submit", [...Object.entries(fields), ["captcha_token", token]])).status).toBe(403);
    for (const captcha_token of [[token], { token }, null, 7, "x".repeat(50_000)]) {
      expect((await site.json("/submit", { ...fields, captcha_token })).status).toBe(403);
    }
    for (const body of [[fields], {}]) {
      expect((await site.json("/submit", body)).json.reason).toMatch(/^(?:missing|invalid)$/);
    }
    expect((await site.json("/submit", fields)).status).toBe(200);
  });
}
