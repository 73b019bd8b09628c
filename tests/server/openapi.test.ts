import { readFileSync } from "node:fs";
import SwaggerParser from "@apidevtools/swagger-parser";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test, vi } from "vitest";
import { memoryStore } from "../../src/index.ts";
import { DEFAULTS } from "../../src/node/config/config.ts";
import { createApp } from "../../src/server/app.ts";
import { healthRoutes } from "../../src/server/health.ts";
import { openApiDocument } from "../../src/server/openapi/document.ts";
import { SITE_KINDS } from "../../src/server/sites/catalogue.ts";
import { answerFor } from "../../src/testing/index.ts";
import { startServer } from "../support/server.ts";
import { installation } from "./processes.ts";

const { paths } = await SwaggerParser.dereference(structuredClone(openApiDocument()));
const ajv = addFormats(new Ajv2020({ strict: true }));

/** The description lets replies gain fields. Here, a field that it does not name is a failure. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_key, part) =>
    part?.properties ? { additionalProperties: false, ...part } : part,
  );

const templateOf = (path) =>
  path in paths ? path : path.startsWith("/captcha/media/") ? "/captcha/media/{token}" : "/captcha/{file}";

/** Sends a request, expects this status, checks the reply against the description, and gives its body. */
async function call(url, status, fields, headers) {
  const response = await fetch(url, { headers, ...(fields && { method: "POST", body: new URLSearchParams(fields) }) });
  const path = templateOf(new URL(url).pathname);
  expect(response.status, path).toBe(status);
  const described = paths[path][fields ? "post" : "get"].responses[status];
  expect(described, `${path} ${status}`).toBeDefined();
  for (const [name, { required, schema }] of Object.entries(described.headers ?? {})) {
    const value = response.headers.get(name);
    if (value === null && !required) continue;
    expect(ajv.validate(schema, schema.type === "integer" ? Number(value ?? "absent") : value), name).toBe(true);
  }
  const text = await response.text();
  if (!described.content) return expect(text).toBe("");
  const [type] = response.headers.get("content-type").split(";");
  expect(Object.keys(described.content), path).toContain(type);
  const body = type === "application/json" ? JSON.parse(text) : text;
  ajv.validate(closed(described.content[type].schema ?? {}), body);
  expect(ajv.errors, path).toBeNull();
  return body;
}

test("the server serves a valid OpenAPI 3.1 document, with its public address", async () => {
  const { url } = await startServer({ publicUrl: "https://captcha.test/shop" });
  const document = await call(`${url}/openapi.json`, 200);
  expect(document).toMatchObject({ openapi: "3.1.0", servers: [{ url: "https://captcha.test/shop" }] });
  await SwaggerParser.validate(document);

  // The parser does not look inside the schemas of a 3.1 document, nor at these names.
  JSON.stringify(paths, (key, part) => (key === "schema" ? void ajv.compile(part) : part));
  const names = Object.values(paths).flatMap((item) => Object.values(item).map(({ operationId }) => operationId));
  expect(new Set(names).size).toBe(names.length);
});

test("the description and the server name the same routes", async () => {
  const { url, services, addSite } = await startServer();
  const { siteKey } = await addSite();
  const unlisted = /^\/(?:console.*|favicon\.ico|captcha\/\*)?$/;
  const own = (await createApp(services)).routes.filter(({ path }) => !unlisted.test(path));
  const probes = [...healthRoutes(services, DEFAULTS).keys()];
  const served = [...own.map(({ method, path }) => `${method} ${path}`), ...probes.map((path) => `GET ${path}`)];

  // The gate has no table of routes. Its source names each, and its refusal of a PUT lists the methods.
  const lines = readFileSync("src/http/routes.ts", "utf8").match(/if \(.*\) return \{ methods/g);
  for (const line of lines) {
    const below = /"(.*)"/.exec(line)?.[1].replace(/\/$/, "/token") ?? "/widget.js";
    const { headers } = await fetch(`${url}/captcha${below}?sitekey=${siteKey}`, { method: "PUT" });
    const methods = headers.get("allow").replace(", HEAD", "").split(", ");
    served.push(...methods.map((method) => `${method} ${templateOf(`/captcha${below}`)}`));
  }
  const described = Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`),
  );
  expect(described.sort()).toEqual(served.sort());
});

test.each([...SITE_KINDS, "attacked"])("a challenge of the kind %s, and its media, are as described", async (kind) => {
  const { url, addSite } = await startServer();
  const { siteKey } = await addSite(
    kind === "attacked" ? { challenge: "auto", underAttack: "yes" } : { challenge: kind },
  );
  await call(`${url}/captcha?sitekey=${siteKey}`, 200, {});
  const { image, audio } = await call(`${url}/captcha?sitekey=${siteKey}&inline=false`, 200);
  if (!image && !audio) return;
  await call(url + (image ?? audio), 200);
  await call(url + (image ?? audio), 206, undefined, { range: "bytes=0-9" });
  await call(url + (image ?? audio), 416, undefined, { range: "bytes=99999999-" });
});

test("passes, refusals, limits and outages of the widget's routes are as described", async () => {
  const store = { ...memoryStore() };
  const { url, addSite } = await startServer({ store, gate: { rateLimit: { challenges: 4 } } });
  const { siteKey, gate } = await addSite({ challenge: "math" });
  const at = (path) => `${url}/captcha${path}?sitekey=${siteKey}`;
  const [{ token }, other, late] = [await call(at(""), 200), await call(at(""), 200), await call(at(""), 200)];
  const { pass } = await call(at("/solve"), 200, { token, answer: await answerFor(await gate(), token) });
  expect(await call(at("/status"), 200, { token: pass })).toMatchObject({ ok: true });
  expect(await call(at("/status"), 200, { token })).toMatchObject({ reason: "spent" });
  expect(await call(at("/solve"), 200, { token: other.token, answer: "no" })).toMatchObject({ reason: "wrong" });
  await call(at("/solve"), 400, { token: "made up" });
  await call(at("/solve"), 413, { token: "x".repeat(20_000) });
  await call(`${url}/captcha`, 400);
  await call(`${url}/captcha?sitekey=unknown`, 400);
  await call(at(""), 403, undefined, { origin: "https://other.test" });
  await call(at("/media/made-up"), 404);
  await call(`${at("")}&kind=icons`, 400);
  await call(at(""), 429);

  vi.spyOn(store, "claim").mockRejectedValue(new Error("down"));
  await call(at("/solve"), 503, { token: late.token, answer: "1" });
  const { engine } = (await gate())[Symbol.for("postern.internals")];
  vi.spyOn(engine, "now").mockReturnValue(Date.now() + 3_600_000);
  await call(at(`/media/${late.token}`), 410);
});

test.each(["/recaptcha/api/siteverify", "/siteverify", "/turnstile/v0/siteverify"])(
  "%s is as described",
  async (path) => {
    const { url, addSite } = await startServer();
    const { secret, pass } = await addSite({ challenge: "question" });
    const response = await pass({ action: "login", cdata: "order-1" });
    expect(await call(url + path, 200, { secret, response })).toMatchObject({ success: true, cdata: "order-1" });
    expect(await call(`${url}${path}?secret=${secret}&response=${response}`, 200)).toMatchObject({ reason: "spent" });
    for (const fields of [{}, { secret }, { secret: "wrong" }, { secret, response: "x".repeat(20_000) }]) {
      expect(await call(url + path, 200, fields, { connection: "close" })).toMatchObject({ success: false });
    }
    const observing = await addSite({ name: "Blog", mode: "observe" });
    expect(await call(url + path, 200, { secret: observing.secret })).toMatchObject({
      success: true,
      reason: "missing",
    });
  },
);

test("the other vendor routes and the scripts are as described", async () => {
  const { url, addSite } = await startServer();
  const { siteKey, secret, pass } = await addSite({ challenge: "question" });
  const fields = { privatekey: secret, challenge: await pass() };
  expect(await call(`${url}/recaptcha/api/verify`, 200, fields)).toBe("true\nsuccess");
  expect(await call(`${url}/recaptcha/api/verify`, 200, fields)).toBe("false\ninvalid-request-cookie");
  expect(await call(`${url}/checksiteconfig`, 200, { sitekey: siteKey })).toEqual({ pass: true });
  expect(await call(`${url}/checksiteconfig?sitekey=${siteKey}&host=a.test`, 200)).toMatchObject({ pass: false });

  const scripts = Object.keys(paths).filter((path) => path.endsWith(".js"));
  for (const path of [...scripts, "/embed.json", "/captcha/widget.js", "/captcha/page.css"]) {
    const address = `${url}${path}?sitekey=${siteKey}`;
    await call(address, 200);
    await call(address, 304, undefined, { "if-none-match": (await fetch(address)).headers.get("etag") });
  }
  await call(`${url}/embed.json?sitekey=unknown`, 200);
  await call(`${url}/captcha/strings?locale=ar`, 200);
  await call(`${url}/captcha/absent.js`, 404);
});

test("the probes and the metrics of the real program are as described", async () => {
  const token = "a-token-for-metrics";
  const { url, child, status } = await installation({
    POSTERN_METRICS_TOKEN: token,
    POSTERN_DRAIN_DELAY: "60",
  }).serve();
  await call(`${url}/healthz`, 200);
  await call(`${url}/readyz`, 200);
  await call(`${url}/metrics`, 401);
  await call(`${url}/metrics`, 200, undefined, { authorization: `Bearer ${token}` });
  child.kill("SIGTERM");
  await expect.poll(() => status("/readyz")).toBe(503);
  await call(`${url}/readyz`, 503);
});
