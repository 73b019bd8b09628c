import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startApp } from "./support/run.ts";

const samples = [...readFileSync("README.md", "utf8").matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);

test("the README's sample serves a guarded form", async () => {
  expect(samples).toHaveLength(1);
  const url = await startApp(["--input-type=module", "-e", samples[0]]);
  expect(await (await fetch(url)).text()).toContain("<postern-captcha");
  const { token } = await (await fetch(`${url}/captcha`)).json();
  const body = new URLSearchParams({ captcha_token: token, captcha_answer: "?" });
  const post = async () => (await (await fetch(url, { method: "POST", body })).json()).reason;
  expect([await post(), await post()]).toEqual(["wrong", "spent"]);
});
