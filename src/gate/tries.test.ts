import { expect, test, vi } from "vitest";
import { outcome, testGate, word } from "../../tests/support/gates.ts";
import { memoryStore } from "../index.ts";
import { CAPTCHAS_NET_TEST_KEYS, captchasNet } from "../providers/index.ts";
import { answerFor } from "../testing/index.ts";

const service = (tries) => captchasNet({ ...CAPTCHAS_NET_TEST_KEYS, tries });

test.each([
  [undefined, "typo right", "wrong spent"],
  [3, "typo right right typo", "wrong ok spent spent"],
  [3, "right typo", "ok spent"],
  [3, "typo typo right", "wrong wrong ok"],
  [3, "typo typo typo right", "wrong wrong wrong spent"],
])("with %s tries, the answers %j give %j", async (tries, answers, expected) => {
  const { gate } = testGate({ challenge: service(tries) });
  const { token } = await gate.issue();
  const right = await answerFor(gate, token);
  const outcomes = [];
  for (const each of answers.split(" ")) {
    outcomes.push(await outcome(gate.verify({ token, answer: each === "right" ? right : each })));
  }
  expect(outcomes.join(" ")).toBe(expected);
});

test.each([
  ["no", 0],
  ["sesame", 1],
])("of 50 answers %j at once, on two replicas, three are judged and %i pass", async (answer, passes) => {
  const judge = vi.fn(async (state, typed) => {
    await new Promise((resolve) => setTimeout(resolve));
    return state === typed;
  });
  const options = { challenge: { ...word(), judge, tries: 3 }, store: memoryStore() };
  const gates = [testGate(options).gate, testGate(options).gate];
  const { token } = await gates[0].issue();
  const verdicts = await Promise.all(Array.from({ length: 50 }, (_, i) => gates[i % 2].verify({ token, answer })));
  expect([judge.mock.calls.length, verdicts.filter(({ ok }) => ok).length]).toEqual([3, passes]);
});

test("each wrong try counts towards the lock-out", async () => {
  const { gate } = testGate({ challenge: { ...word(), tries: 5 }, rateLimit: { failures: 2 } });
  const client = { ip: "192.0.2.1" };
  const { token } = await gate.issue({ client });
  const verify = (answer) => outcome(gate.verify({ token, answer, client }));
  expect([await verify("a"), await verify("b"), await verify("sesame")]).toEqual(["wrong", "wrong", "rate-limited"]);
});

test("a token that was spent before the tries were raised stays spent", async () => {
  const store = memoryStore();
  const [before, after] = [1, 3].map((tries) => testGate({ challenge: { ...word(), tries }, store }).gate);
  const attempt = { token: (await before.issue()).token, answer: "sesame" };
  expect([await outcome(before.verify(attempt)), await outcome(after.verify(attempt))]).toEqual(["ok", "spent"]);
});

test.each([0, 1.5, 11, Number.POSITIVE_INFINITY])("%s tries are refused", (tries) => {
  expect(() => service(tries)).toThrow('"tries" must be a whole number from 1 to 10');
  expect(() => testGate({ challenge: { ...word(), tries } })).toThrow('"challenge.tries"');
});
