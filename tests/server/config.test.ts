import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULTS } from "../../src/node/config/config.ts";
import { parseConfig } from "../../src/node/config/file.ts";
import { parseRedisAddress } from "../../src/node/config/redis-address.ts";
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

test("without a data setting the folder is in the working folder, as the template says", async () => {
  expect((await load("port: 1")).data).toBe(resolve("postern-data"));
  expect(TEMPLATE).toContain("If none is given, it is postern-data in the working folder");
});

const bytes = (text) => Buffer.from(text, "latin1");

test.each([
  ["Windows-1251", "\xcd\xe0\xf1\xf2\xf0\xee\xe9\xea\xe8"],
  ["Shift JIS", "\x90\xdd\x92\xe8\x95\x5c"],
  ["Windows-1250", "Ustawie\xf1 \xb3\xb9cza"],
])("a comment in %s is read past, and values stay as they are", async (_name, comment) => {
  const text = `\xef\xbb\xbf# ${comment}\r\nport: 1 # ${comment}\r\ndata: "/caf\xc3\xa9 #1"\r\n`;
  expect(await load(bytes(text))).toMatchObject({ port: 1, data: resolve("/café #1") });
  await expect(load(bytes(`# ${comment}\rport: 1\rttl: x`))).rejects.toThrow('line 3: "ttl"');
});

test("a value in an unknown code page is refused with its line", async () => {
  await expect(load(bytes("# \xe0\ndata: \xe4\xe0\xed\xed\xfb\xe5"))).rejects.toThrow(/line 2: .*Save it as UTF-8$/);
});

test("an invisible character in a path is trimmed at the ends, and named inside unless the folder exists", async () => {
  expect((await load("data: \xa0/srv/a\xa0")).data).toBe(resolve("/srv/a"));
  expect((await load("data: /srv/a\xa0# a comment")).data).toBe(resolve("/srv/a"));
  const data = join(tempFolder(), "my\xa0data");
  await expect(load(`data: ${data}/db`)).rejects.toThrow('"data" has a no-break space (U+00A0)');
  await expect(load("", { env: { POSTERN_DATA: "a\u200b" } })).rejects.toThrow("an invisible character (U+200B)");
  await expect(loadConfig("postern.yaml\xa0")).rejects.toThrow("configuration file has a no-break space");
  mkdirSync(data);
  expect((await load(`data: ${data}`)).data).toBe(data);
});

test("a Redis address may name a cluster or sentinels", async () => {
  const redis = "rediss+cluster://app:p%2Fw:d@a.test,[::1]:7000";
  expect((await load("", { env: { POSTERN_REDIS: redis } })).redis).toBe(redis);
  expect(parseRedisAddress(redis)).toEqual({
    kind: "cluster",
    nodes: [
      { host: "a.test", port: 6379 },
      { host: "::1", port: 7000 },
    ],
    login: { tls: true, username: "app", password: "p/w:d" },
  });
  expect(parseRedisAddress("redis+sentinel://:a@s.test/main/2?sentinelPassword=b+c")).toEqual({
    kind: "sentinel",
    nodes: [{ host: "s.test", port: 26379 }],
    login: { tls: false, password: "a" },
    name: "main",
    database: 2,
    sentinelLogin: { tls: false, password: "b+c" },
  });
});

test("any text after a Redis scheme is read or refused, and never throws", () => {
  const scheme = fc.constantFrom("redis://", "redis+cluster://", "redis+sentinel://", "redis+sentinel://a/");
  const rest = fc.string({ unit: fc.constantFrom(..."a1%@:/,?=[]#") });
  fc.assert(fc.property(scheme, rest, (a, b) => void expect(() => parseRedisAddress(a + b)).not.toThrow()));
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
  ["redis: redis://:hunter2@a,b", "redis+cluster://"],
  ["redis: redis+cluster://:hunter2@a/1", '"redis" must be'],
  ["redis: redis+sentinel://:hunter2@a", '"redis" must be'],
  ["redis: redis+sentinel://a/main?password=hunter2", '"redis" must be'],
  ["site:\n  - name: Shop", 'Did you mean "sites"?'],
  ["workers: 0", '"workers" must be auto, or a whole number'],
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
