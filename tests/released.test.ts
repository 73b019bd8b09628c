// The released commit is built from git history. What was written for it, or by it, must work with this build.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { clientFor, cookiesOf } from "./adapters/client.ts";
import { ANSWERABLE, earnPass, installation, siteverify } from "./server/processes.ts";
import { outcome, SECRET } from "./support/gates.ts";
import { buildReleased, describeReleased } from "./support/released.ts";
import { run, startApp, tempFolder } from "./support/run.ts";

const load = (root, entry) => import(pathToFileURL(resolve(root, "dist", `${entry}.js`)).href);
const post = (fields, headers, url = "http://app.test/") =>
  new Request(url, { method: "POST", headers, body: new URLSearchParams(fields) });

describeReleased("the released commit", () => {
  let released = "";
  beforeAll(async () => {
    released = await buildReleased();
  });

  /** A folder with these files of the released commit, in which "postern" is the package at `root`. */
  function project(root, ...paths) {
    const folder = tempFolder();
    mkdirSync(join(folder, "node_modules"));
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    symlinkSync(resolve(root), join(folder, "node_modules/postern"));
    for (const name of ["express", "hono", "@hono"])
      symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name));
    for (const path of paths) cpSync(join(released, path), join(folder, path), { recursive: true });
    return folder;
  }

  test("every name that it exported is still exported, as the same sort of thing", async () => {
    const { exports } = JSON.parse(readFileSync(join(released, "package.json"), "utf8"));
    const entries = Object.values(exports).flatMap((target) => /dist\/(.*)\.js/.exec(target.default ?? "")?.[1] ?? []);
    const sorts = (module) => Object.fromEntries(Object.entries(module).map(([name, value]) => [name, typeof value]));
    for (const entry of entries)
      expect(sorts(await load(".", entry)), entry).toMatchObject(sorts(await load(released, entry)));
  });

  test.each([
    ["express", "/signup", "signup", { name: "Ada", password: "runner beans" }, 303],
    ["hono", "/contact", "contact", { name: "Ada", message: "Hello" }, 200],
  ])("its %s example runs on this build, and its solver passes", async (name, path, action, fields, status) => {
    const folder = project(".", "examples");
    const client = clientFor(await startApp([`examples/${name}/server.js`], { cwd: folder }));
    expect((await client.post(path, fields)).status).toBe(403);
    const challenge = (await client.get(`/captcha?action=${action}`)).json;
    const answer = await (await load(released, "solver")).solveWork(challenge);
    const { pass } = (await client.json("/captcha/solve", { token: challenge.token, answer })).json;
    expect((await client.post(path, { ...fields, captcha_token: pass })).status).toBe(status);
  });

  test("its program for every runtime prints the same on this build", async () => {
    const files = ["tests/runtimes/print.js", "tests/runtimes/program.js"];
    const print = async (root) => JSON.parse(await run(process.execPath, [files[0]], { cwd: project(root, ...files) }));
    // Its picture and its sound are random.
    const random = { png: expect.stringMatching(/^iVBOR/), wav: expect.any(Object) };
    expect(await print(".")).toEqual({ ...(await print(released)), ...random });
  });

  /** A gate of each build with this policy, on one store of the released build. */
  async function bothGates(policy) {
    const builds = await Promise.all([released, "."].map((root) => load(root, "index")));
    const store = builds[0].memoryStore();
    const [old, current] = builds.map((build) => build.createGate({ secret: SECRET, store, challenge: policy(build) }));
    const { answerFor } = await load(released, "testing");
    const client = { ip: "192.0.2.1", userAgent: "" };
    const answered = async () => {
      const { token } = await old.issue({ client });
      return { token, answer: await answerFor(old, token), client };
    };
    return { builds, old, current, answered, client };
  }

  test.each(["auto", "work", "image", "math", "audio", "icons", "question", "hidden"])(
    "its live %s tokens and passes open, once",
    async (kind) => {
      const options = { auto: { minBits: 2 }, work: { bits: 2 } }[kind];
      const { old, current, answered, client } = await bothGates((build) => build[kind](options));
      for (const sent of [await answered(), { token: (await old.solve(await answered())).pass, client }]) {
        expect([await outcome(current.verify(sent)), await outcome(current.verify(sent))]).toEqual(["ok", "spent"]);
      }
    },
  );

  test("its challenge page's address and its cookie still work", async () => {
    const { builds, old, current, answered } = await bothGates((build) => build.math());
    const [oldGuard, guard] = [builds[0].createGuard(old), builds[1].createGuard(current)];
    const { response } = await oldGuard.route({ confirm: true }).check(new Request("http://app.test/report"));
    for (const each of [oldGuard, guard]) {
      const { token, answer } = await answered();
      const form = post(
        { captcha_token: token, captcha_answer: answer },
        {},
        `http://app.test${response.headers.get("location")}`,
      );
      const back = (await each.handle(form)).response;
      expect(back.headers.get("location")).toBe("/report");
      expect((await guard.route({ confirm: true }).check(post({}, { cookie: cookiesOf(back) }))).verdict.kind).toBe(
        "remembered",
      );
    }
  });

  test("its data folder opens whole: sites, the admin, and spent and unspent passes", async () => {
    const variables = { ...ANSWERABLE, POSTERN_DATA: tempFolder() };
    const before = installation(variables, join(released, "dist/cli.js"));
    const site = await before.addSite();
    const oldServer = await before.serve();
    const [spent, unspent] = [await earnPass(oldServer, site), await earnPass(oldServer, site)];
    expect((await siteverify(oldServer, site, spent)).success).toBe(true);
    const sites = await before.json("site", "list");
    await oldServer.stop();

    const after = installation(variables);
    const server = await after.serve();
    expect(await after.json("site", "list")).toMatchObject(sites);
    expect((await siteverify(server, site, spent)).reason).toBe("spent");
    expect(await siteverify(server, site, unspent)).toMatchObject({ success: true });
    expect(oldServer.output()).toMatch(/password/i);
    expect(server.output()).not.toMatch(/password/i);
  });
});
