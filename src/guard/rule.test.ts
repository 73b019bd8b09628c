import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { captchaRule } from "../index.ts";

const form = async (gate, answer, more) => ({
  email: "ada@example.com",
  captcha_token: (await gate.issue()).token,
  captcha_answer: answer,
  ...more,
});

test("blank, wrong and expired answers are told apart on the answer field, in the visitor's language", async () => {
  const { gate, advance } = testGate();
  const { validate } = captchaRule(gate, { locale: "de" })["~standard"];
  const [blank, wrong, late] = [await form(gate, ""), await form(gate, "no"), await form(gate, "sesame")];
  const issues = [...(await validate(blank)).issues, ...(await validate(wrong)).issues];
  advance(600);
  issues.push(...(await validate(late)).issues, ...(await validate(null)).issues);
  expect(issues.map(({ reason }) => reason)).toEqual(["missing", "wrong", "expired", "missing"]);
  expect(issues[1]).toMatchObject({ path: ["captcha_answer"], message: expect.stringContaining("Antwort") });
});

test("one object may be validated twice, but a copy is a replay; `when` spares an update", async () => {
  const { gate } = testGate();
  const rule = captchaRule(gate, { when: ({ id }) => id === undefined });
  const value = await form(gate, "sesame");
  expect([await rule["~standard"].validate(value), await rule.issues(value)]).toEqual([{ value }, []]);
  expect(await rule.issues({ ...value })).toMatchObject([{ reason: "spent" }]);
  expect(await rule.issues({ id: 7 })).toEqual([]);
});

test("with Zod, a failure in another field hands back a pass, a bounded number of times", async () => {
  const { gate } = testGate({ renewals: 2 });
  const verdicts = [];
  const rule = captchaRule(gate, { onVerdict: (verdict) => verdicts.push(verdict) });
  const schema = z.looseObject({ email: z.email() }).superRefine(async (value, context) => {
    for (const { message, path } of await rule.issues(value)) context.addIssue({ code: "custom", message, path });
  });
  const failing = async (value) => (await schema.safeParseAsync(value)).error?.issues.map(({ path }) => path[0]);

  expect(await failing(await form(gate, "no"))).toEqual(["captcha_answer"]);
  expect(await failing(await form(gate, "sesame", { email: "ada" }))).toEqual(["email"]);
  for (let i = 0; i < 2; i++) {
    const [renewed, same] = [await verdicts.at(-1).renew(), await verdicts.at(-1).renew()];
    expect(same).toBe(renewed);
    expect(await failing({ email: "ada", captcha_token: renewed.pass })).toEqual(["email"]);
    expect(await outcome(gate.verify({ token: renewed.pass }))).toBe("spent");
  }
  expect(await verdicts.at(-1).renew()).toBeUndefined();
});

test("with Valibot", async () => {
  const { gate } = testGate();
  const rule = captchaRule(gate);
  const schema = v.pipeAsync(
    v.looseObject({ email: v.pipe(v.string(), v.email()), captcha_answer: v.optional(v.string()) }),
    v.forwardAsync(
      v.rawCheckAsync(async ({ dataset, addIssue }) => {
        for (const { message } of await rule.issues(dataset.value)) addIssue({ message });
      }),
      ["captcha_answer"],
    ),
  );
  expect((await v.safeParseAsync(schema, await form(gate, "sesame"))).success).toBe(true);
  const { issues } = await v.safeParseAsync(schema, await form(gate, "no"));
  expect(v.flatten(issues).nested).toEqual({ captcha_answer: ["That answer was not right. Please try again."] });
});
