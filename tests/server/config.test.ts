import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULTS } from "../../src/node/config/config.ts";
import { parseConfig } from "../../src/node/config/file.ts";
import { KEYS } from "../../src/node/config/settings.ts";
import { TEMPLATE } from "../../src/node/config/template.ts";
import { loadConfig } from "../../src/node/index.ts";
import { TextProblem } from "../../src/node/read-text.ts";
import { tempFolder } from "../support/run.ts";

const [NEW, OLD] = ["n".repeat(32), "0123456789".repeat(4)];

function load(text, options = {}) {
  const file = join(tempFolder(), "postern.yaml");
  writeFileSync(file, text);
  return loadConfig(file, { env: {}, ...options });
}

test("flags override the environment, which overrides the file", async () => {
  const env = { PORT: "2", POSTERN_TTL: "20", POSTERN_RATE_LIMIT_IPV6_PREFIX: "48", POSTERN_HOST: "" };
  const text = "port: 1\nttl: 10\nhost: '::1'\nrateLimit: { window: 5 }";
  expect(await load(text, { env, flags: { port: "3" } })).toMatchObject({
    port: 3,
    ttl: 20,
    host: "::1",
    rateLimit: { window: 5, ipv6Prefix: 48 },
    logLevel: "info",
  });
  expect((await load(text, { env: { POSTERN_RATE_LIMIT: "off" } })).rateLimit).toBe(false);
});

test("POSTERN_PORT beats PORT, unless Kubernetes set it", async () => {
  expect((await load("", { env: { PORT: "1", POSTERN_PORT: "2" } })).port).toBe(2);
  expect((await load("", { env: { PORT: "1", POSTERN_PORT: "tcp://127.0.0.1:80" } })).port).toBe(1);
});

test("lists come from YAML or from commas, and digits stay text", async () => {
  expect((await load(`secret:\n  - ${NEW}\n  - ${OLD}`)).secret).toEqual([NEW, OLD]);
  const env = { POSTERN_SECRET: `${NEW}, ${OLD}`, POSTERN_TRUST_PROXY: "loopback,10.0.0.0/8" };
  expect(await load("", { env })).toMatchObject({ secret: [NEW, OLD], trustProxy: ["loopback", "10.0.0.0/8"] });
  expect((await load("trustProxy: 2")).trustProxy).toBe(2);
});

test("no-break spaces from a web page indent and separate", async () => {
  expect((await load("rateLimit:\n\xa0\xa0window:\xa05")).rateLimit).toEqual({ window: 5 });
});

test("a file's data folder is relative to the file", async () => {
  const folder = tempFolder();
  writeFileSync(join(folder, "a.yaml"), Buffer.from("\ufeffdata: state\r\n", "utf16le"));
  const config = await loadConfig(undefined, { env: { POSTERN_CONFIG: join(folder, "a.yaml") } });
  expect(config.data).toBe(join(folder, "state"));
});

test("the template changes nothing, and names every setting with a valid value", async () => {
  expect(await load(TEMPLATE)).toEqual({ ...DEFAULTS, data: resolve("postern-data") });
  const missing = KEYS.filter((key) => !parseConfig(TEMPLATE.replace(/^# /gm, "")).has(key));
  expect(missing).toEqual(["secret", "rateLimit", "metricsToken"]);
});

test.each([
  ["\nprot: 1", 'line 2: "prot" is not a setting. Did you mean "port"?'],
  ["window: 1", 'Did you mean "rateLimit.window"?'],
  ["port: 70000", 'line 1: "port" must be a whole number from 0 to 65535'],
  ["rateLimit:\n  window: soon", 'line 2: "rateLimit.window" must be'],
  ["port: 1\nport: 2", 'line 2: "port" is set on line 1 already'],
  ["port: [1]", '"port" must be'],
  ["port:3000", "with a space after the colon"],
  ["trustProxy: true", '"trustProxy" must be'],
  ["secret: hunter2", '"secret" must be text of at least 32'],
  [`secret: $\{hunter2_${NEW}}`, "does not expand"],
  ['secret: "hunter2', "not valid YAML"],
  ["hunter2hunter2hunter2: 1", "this key is not a setting"],
  ["database: mysql://a:hunter2@localhost/b", '"database" must be a URL'],
  ["data: postgres://a:hunter2@localhost/b", "goes into database"],
])("%j is reported without its value", async (text, expected) => {
  const { message } = await load(text).catch((error) => error);
  expect(message).toMatch(/postern\.yaml, line \d+: /);
  expect(message).toContain(expected);
  expect(message).not.toContain("hunter2");
});

test("other mistakes name the variable, the flag or the file", async () => {
  const env = { POSTERN_REDIS: "redis://:hunter#2@localhost" };
  await expect(load("", { env })).rejects.toThrow(/^POSTERN_REDIS must be a URL(?!.*hunter)/);
  await expect(load("", { flags: { host: "localhost:80" } })).rejects.toThrow("--host must be");
  await expect(load("database: postgres://localhost/a", { flags: { data: "b" } })).rejects.toThrow("Use one of");
  await expect(loadConfig("absent.yaml")).rejects.toThrow("absent.yaml: there is no such");
});

test("any text is read, or refused with a line", () => {
  const line = fc.tuple(fc.constantFrom(...KEYS, "", " -", "__proto__"), fc.string()).map((pair) => pair.join(": "));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 3 }), (lines) => {
      try {
        parseConfig(lines.join("\n"));
      } catch (error) {
        expect(error).toBeInstanceOf(TextProblem);
        expect(error.line).toBeGreaterThan(0);
      }
    }),
  );
});
