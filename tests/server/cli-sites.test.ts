import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describePostgres } from "../support/databases.ts";
import { installation } from "./processes.ts";

const words = (text) => text.split(" ");

async function expectWholeLife(variables) {
  const { cwd, json, serve } = installation(variables);
  writeFileSync(join(cwd, "q.csv"), "question;answer\nWhich river?;Avon\n");
  const { siteKey } = await json(
    ...words("site add Shop --hostname shop.test --challenge Question,audio --questions q.csv --picture-style rect"),
    ...words("--action login=math,question,difficulty=hard,ttl=120 --action old=ttl=5 --traffic 30 --costly 192.0.2.1"),
    ...["--trusted", "10.0.0.0/8,private", "--question", "Which river? | the Avon"],
  );
  const edited = await json(
    ...words("site edit Shop --name Store --remove-action old --costly none --under-attack yes"),
  );
  expect(edited).toEqual({
    ...{ siteKey, name: "Store", hostnames: ["shop.test"], mode: "on", difficulty: "normal", pictureStyle: "rect" },
    ...{ challenge: "question", alternatives: ["audio"], questionCount: 1, questionLanguage: "en" },
    actions: [{ name: "login", challenge: "math", alternatives: ["question"], difficulty: "hard", ttl: 120 }],
    ...{ traffic: 30, trusted: ["10.0.0.0/8", "private"], costly: [], underAttack: true },
    ...{ declared: false, createdAt: expect.any(String) },
  });

  await json("backup", "saved.db");
  expect((await json(...words("site edit Store --no-questions"))).questionCount).toBe(0);
  await json("restore", "saved.db");
  expect(await json("site", "show", "Store")).toEqual(edited);
  const { url } = await serve();
  const prompt = async () => (await (await fetch(`${url}/captcha?sitekey=${siteKey}`)).json()).prompt;
  expect(await prompt()).toBe("Which river?");
  await json("site", "edit", "Store", "--question", "Which hill? | Tor");
  await expect.poll(prompt, { interval: 300, timeout: 10_000 }).toBe("Which hill?");
}

const TITLE = "a site's policy and questions are added, edited, backed up, restored and served";
test(TITLE, () => expectWholeLife({}), 60_000);
describePostgres("on PostgreSQL", (postgres) => {
  test(TITLE, () => expectWholeLife({ POSTERN_DATABASE: postgres.url }), 60_000);
});

test("a mistake is named, and changes nothing", async () => {
  const { cwd, cli, json, addSite } = installation();
  await addSite();
  const before = await json("site", "list");
  writeFileSync(join(cwd, "bad.yml"), "- question: Why?\n");
  for (const [flags, code, message] of [
    ["--json", 2, "Name something to change"],
    ["--challenge riddle", 2, "--challenge must be one of"],
    ["--action login=math,time=5", 2, "--action must be like"],
    ["--trusted office", 2, "--trusted must list addresses"],
    ["--mode off --questions bad.yml", 1, "bad.yml, line 1: this question has no answer"],
    ["--remove-action login", 1, 'no policy for the action "login"'],
  ]) {
    expect(await cli("site", "edit", "Shop", ...words(flags))).toMatchObject({
      code,
      stderr: expect.stringContaining(message),
    });
  }
  expect(await json("site", "list")).toEqual(before);
}, 60_000);
