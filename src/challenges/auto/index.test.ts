import { expect, test } from "vitest";
import { outcome, SECRET, testGate } from "../../../tests/support/gates.ts";
import { auto, createGate } from "../../index.ts";
import { solveWork } from "../../solver/index.ts";
import { answerFor } from "../../testing/index.ts";

const client = { ip: "192.0.2.1" };

function ladder(options = {}) {
  const made = testGate({ challenge: auto({ minBits: 1, maxBits: 4, ...options }) });
  const { gate, advance } = made;
  const rung = async (who = client) => {
    const { work, kind } = await gate.issue({ client: who });
    return work?.bits ?? kind;
  };
  const submit = async ({ after = 5, body = () => ({}), answer, kind } = {}) => {
    const challenge = await gate.issue({ client, kind });
    advance(after);
    const typed = answer ?? (await answerFor(gate, challenge));
    return gate.verify({ token: challenge.token, answer: typed, client, body: body(challenge) });
  };
  return { ...made, rung, submit };
}

test("by default a visitor gets light work, which the solver passes with a good score", async () => {
  const gate = createGate({ secret: SECRET });
  const challenge = await gate.issue({ client });
  expect(challenge).toMatchObject({ kind: "work", work: { puzzles: 32, bits: 17 }, trap: expect.any(String) });
  expect(challenge.alternatives).toEqual(["image", "audio", "question", "wait"]);
  const verdict = await gate.verify({ token: challenge.token, answer: await solveWork(challenge), client });
  expect(verdict.ok).toBe(true);
  expect(verdict.score).toBeGreaterThan(0.7);
});

test("a client's rate doubles its work up to the cap, then brings a picture, and cools down", async () => {
  const { gate, rung, advance } = ladder({ rate: 2 });
  const rungs = [];
  for (let i = 0; i < 17; i++) rungs.push(await rung());
  expect(rungs.join("")).toBe("1122333344444444image");
  await expect(gate.issue({ client, kind: "work" })).rejects.toMatchObject({ reason: "mismatch" });
  expect(await rung({ ip: "192.0.2.2" })).toBe(1);
  advance(600);
  expect(await rung()).toBe(1);
});

test("failures climb, and lower the score", async () => {
  const { rung, submit } = ladder();
  for (let i = 0; i < 2; i++) await submit({ answer: "?" });
  expect(await submit()).toMatchObject({ ok: true, score: 0.6, signals: ["failures"] });
  for (let i = 0; i < 2; i++) await submit({ answer: "?" });
  expect(await rung()).toBe("image");
});

test("a quick form passes, and the next one costs more", async () => {
  const { rung, submit } = ladder();
  expect(await submit({ after: 0 })).toMatchObject({ ok: true, score: 0.8, signals: ["quick"] });
  expect(await rung()).toBe(2);
});

test("a filled trap is refused and reported, and the picture that follows lets a person in", async () => {
  const { submit, events } = ladder();
  const trapped = await submit({ body: ({ trap }) => ({ [trap]: "autofilled" }) });
  expect(trapped).toMatchObject({ reason: "low-score", signals: ["trap"] });
  expect(events.at(-1)).toMatchObject({ type: "verdict", signals: ["trap"] });
  expect(await submit()).toMatchObject({ ok: true, kind: "image" });
});

test("waiting is a route on every rung, enforced by the server and under a quota of its own", async () => {
  const { gate, submit } = ladder({ waitQuota: 2 });
  await submit({ body: ({ trap }) => ({ [trap]: "x" }) });
  expect(await submit({ kind: "wait", after: 19 })).toMatchObject({ reason: "too-fast", retryAfter: 1 });
  for (let i = 0; i < 2; i++) expect(await outcome(submit({ kind: "wait", after: 20 }))).toBe("ok");
  await expect(gate.issue({ client, kind: "wait" })).rejects.toMatchObject({ reason: "rate-limited" });
  expect(await outcome(submit({ kind: "question" }))).toBe("ok");
});

test("a client that keeps solving pictures goes back to the heaviest work, hoarded pictures or not", async () => {
  const { gate, rung, submit } = ladder({ rate: 1 });
  await submit({ body: ({ trap }) => ({ [trap]: "x" }) });
  const hoarded = await gate.issue({ client });
  for (let i = 0; i < 3; i++) expect(await submit()).toMatchObject({ ok: true, kind: "image" });
  expect(await outcome(gate.verify({ ...hoarded, answer: await answerFor(gate, hoarded), client }))).toBe("low-score");
  expect(await rung()).toBe(4);
});

test("impossible options are named", () => {
  expect(() => auto({ minBits: 20, maxBits: 18 })).toThrow('"maxBits"');
  expect(() => auto({ puzzles: [] })).toThrow('"puzzles"');
});
