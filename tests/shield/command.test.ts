import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadShieldConfig } from "../../src/node/config/shield.ts";
import { assembleShield } from "../../src/server/shield/assemble.ts";
import { installation } from "../server/processes.ts";
import { SECRET } from "../support/gates.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { recipe } from "../support/recipes.ts";
import { run, tempFolder } from "../support/run.ts";
import { ask, earnCookie, PAGE } from "./client.ts";
import { proxiedApp, serveNode, startShield } from "./sites.ts";

const MANUAL = recipe("docs/shield.md", "ai-crawlers");

async function load(content) {
  const file = join(tempFolder(), "postern.yaml");
  writeFileSync(file, content);
  const settings = await loadShieldConfig(file, {}, {});
  await assembleShield(settings, { secret: SECRET });
  return settings;
}

test("explain names the rule, for the manual's own settings", async () => {
  const { cwd, cli, json } = installation();
  writeFileSync(join(cwd, "postern.yaml"), MANUAL);
  const explain = async (...args) => (await cli("shield", "explain", ...args)).stdout;
  expect(await explain("https://example.com/search?q=1", "--ip", "10.0.0.1")).toBe(
    'challenge (hard), by the rule "search"\n',
  );
  expect(await json("shield", "explain", "/webhooks/pay", "--method", "post")).toMatchObject({
    rule: "webhooks",
    action: "allow",
  });
  expect(await explain("/", "--ip", "2001:db8::1")).toBe('allow, by the rule "office"\n');
  expect(await explain("/feed", "--user-agent", "ccbot/2")).toMatch(/^deny, by the rule "ai-crawlers"/);
  expect(await explain("https://example.com/a/../robots.txt")).toMatch(
    /"default"\nNo rule matches.\nServers read this path/,
  );
  expect(await explain("/feed/?p=1")).toContain('The rule "feeds" allows this path, but not with this query.');
  expect(await cli("shield", "explain", "example.com")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("URL must be"),
  });
});

test("the settings read alike as people save them", async () => {
  const { options, upstream, config } = await load(MANUAL);
  expect([upstream, config.port, options.rules[3].path]).toEqual([
    "http://127.0.0.1:3000",
    8080,
    ["/search", /^\/repos\/.+\/blame\//],
  ]);
  for (const saved of [
    Buffer.from(`\ufeff${MANUAL.replaceAll("\n", "\r\n")}`, "utf16le"),
    Buffer.from(`# Réglages\n\n${MANUAL}`, "latin1"),
    MANUAL.replaceAll("  ", "\xa0\xa0").replaceAll(": ", ":\xa0"),
    MANUAL.replace("userAgent", "user_agent").replace("deny", "DENY").replace("[feeds, git]", "Feeds, git"),
  ]) {
    expect((await load(saved)).options).toEqual(options);
  }
  expect((await load(`port: 3000\n${MANUAL}`)).config.port).toBe(3000);
});

test("a header's true and false are read in any letter case", async () => {
  const { options } = await load("shield:\n  rules: [{ action: deny, header: { X-Bot: TRUE, Accept: False } }]\n");
  expect(options.rules[0].header).toEqual({ "X-Bot": true, Accept: false });
});

test.each([
  ["rules:\n    - action: allow\n      pth: /a", 'line 4: "shield.rules[0]" has no setting "pth"'],
  ["rules:\n    - action: allow\n      path:", 'line 4: "shield.rules[0].path[0]" must be text'],
  [
    "rules:\n    - action: deny\n    - action: allow\n      network: 10.0.0.300",
    'line 5: "shield.rules[1].network" must list',
  ],
  ["rules:\n    - path: /a", 'line 3: "shield.rules[0].action" must be one of'],
  ["rules:\n    - action: deny\n      userAgent: ~(", 'line 4: "shield.rules[0].userAgent[0]" starts with ~'],
  [`rules:\n    - action: allow\n      header: { X-Key: "$\{KEY}" }`, "names a variable"],
  ["ttl: a week", 'line 2: "shield.ttl" must be a number'],
  ["auto:\n    traffic: 0", 'line 3: "shield.auto.traffic" must be a whole number'],
  ["upstream: http://user:hush@app/", 'line 2: "shield.upstream" must be an address without a path or a password'],
  ["page: missing.html", "there is no such page"],
])("the mistake in %j is named with its line", async (section, message) => {
  await expect(load(`shield:\n  ${section}\n`)).rejects.toThrow(message);
});

test("a shield that would be its own upstream does not start", async () => {
  const { code, stderr } = await installation().cli("shield", "--port", "3999", "--upstream", "localhost:3999");
  expect([code, stderr]).toEqual([
    1,
    "postern: The upstream has the shield's own port, 3999. Give the shield another with --port\n",
  ]);
});

test("a pass survives a restart, the page can be a file, and the metrics count by rule", async () => {
  const folder = installation();
  writeFileSync(join(folder.cwd, "page.html"), '<html lang="{{lang}}">{{ head }}<h1>Shop: {{title}}</h1>{{content}}');
  const first = await proxiedApp({ folder, section: "page: page.html" });
  expect((await ask(first.url, "/", { headers: PAGE })).text).toMatch(
    /^<html lang="en"><noscript>.*Shop: One more step.*<postern-captcha/,
  );
  const cookie = await earnCookie(first.url);
  expect(await first.stop()).toBe(0);

  const { url, seen } = await proxiedApp({ folder, args: ["--observe"] });
  for (const [path, headers] of [["/", { cookie }], ["/"], ["/"], ["/robots.txt"]]) await ask(url, path, { headers });
  expect(seen).toHaveLength(4);
  expect((await ask(url, "/.postern/metrics")).text.match(/^postern_shield.*/gm)).toEqual([
    'postern_shield_requests_total{rule="default",outcome="passed"} 1',
    'postern_shield_requests_total{rule="default",outcome="challenged"} 2',
    'postern_shield_requests_total{rule="robots",outcome="allowed"} 1',
  ]);
  expect((await ask(url, "/.postern/metrics", { headers: { "x-forwarded-for": "192.0.2.1" } })).status).toBe(401);
  expect((await ask(url, "/.postern/readyz")).status).toBe(200);
});

test("a checker reads one header for the path, and only from a trusted proxy", async () => {
  const { url } = await startShield({
    variables: { POSTERN_TRUST_PROXY: "127.0.0.1" },
    section: "rules: [{ action: deny, path: /admin }]",
  });
  const check = async (headers, options) =>
    (await ask(url, "/.postern/check?x=/robots.txt", { headers, ...options })).status;
  const robots = { "x-forwarded-uri": "/robots.txt" };
  expect(await check(robots)).toBe(200);
  expect(await check({ ...robots, connection: "upgrade", upgrade: "websocket" })).toBe(200);
  expect(await check({ ...robots, "x-forwarded-method": "POST" })).toBe(403);
  expect(await check(robots, { localAddress: "127.0.0.2" })).toBe(403);
  expect(await check({ "x-forwarded-uri": "/a", "x-original-uri": "/robots.txt" })).toBe(403);
  const cookie = await earnCookie(url);
  expect([await check({ cookie, "x-forwarded-uri": "/a" }), await check({ cookie })]).toEqual([200, 403]);
  expect((await ask(url, "/robots.txt")).status).toBe(404);
});

/** git's own CGI program as a Node handler. */
const gitServer = (root) => async (req, res) => {
  const [path, query = ""] = req.url.split("?");
  const env = {
    ...{
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: "1",
      REMOTE_USER: "tester",
      PATH_INFO: path,
    },
    ...{ REQUEST_METHOD: req.method, QUERY_STRING: query, CONTENT_TYPE: req.headers["content-type"] },
  };
  const program = spawn("git", ["http-backend"], { env });
  req.pipe(program.stdin.on("error", () => {}));
  const output = Buffer.concat(await program.stdout.toArray());
  const end = output.indexOf("\r\n\r\n");
  const headers = String(output.subarray(0, end)).split("\r\n");
  res.writeHead(200, Object.fromEntries(headers.map((line) => line.split(": ")))).end(output.subarray(end + 4));
};

describeWith(findProgram("git"), "git", "git", () => {
  test("clones and pushes with its preset, and not without", async () => {
    const cwd = tempFolder();
    const env = { PATH: process.env.PATH, HOME: cwd, GIT_TERMINAL_PROMPT: "0" };
    const git = (...args) =>
      run("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd, env });
    await git("init", "--bare", "-b", "main", "site.git");
    await git("init", "-b", "main", "source");
    writeFileSync(join(cwd, "source/hello.txt"), "hello");
    await git("-C", "source", "add", ".");
    await git("-C", "source", "commit", "-m", "Say hello");
    const args = ["--upstream", (await serveNode(gitServer(cwd))).url];
    const [closed, open] = await Promise.all([startShield({ args }), startShield({ args, section: "presets: [git]" })]);

    await git("-C", "source", "push", `${open.url}/site.git`, "main");
    await expect(git("clone", `${closed.url}/site.git`, "copy")).rejects.toThrow("403");
    await git("clone", `${open.url}/site.git`, "copy");
    expect(readFileSync(join(cwd, "copy/hello.txt"), "utf8")).toBe("hello");
    expect((await ask(open.url, "/site.git/HEAD", { headers: { "user-agent": "git/2.39" } })).status).toBe(403);
  });
});
