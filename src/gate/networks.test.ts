import { describe, expect, onTestFinished, test, vi } from "vitest";
import { outcome, testGate, word } from "../../tests/support/gates.ts";
import { auto, captchaRule, memoryStore } from "../index.ts";

const client = { ip: "192.0.2.1" };
const times = (count, call) => Promise.all(Array.from({ length: count }, (_, index) => call(index)));
const tally = (outcomes) =>
  Object.fromEntries(outcomes.map((each) => [each, outcomes.filter((other) => other === each).length]));

describe("a token is charged to the network that it was issued to", () => {
  test.each([
    ["no client", (gate, token) => outcome(gate.verify({ token }))],
    ["another address", (gate, token, index) => outcome(gate.verify({ token, client: { ip: `198.51.100.${index}` } }))],
    ["solve", (gate, token) => outcome(gate.solve({ token }))],
    ["a rule", async (gate, token) => (await captchaRule(gate).issues({ captcha_token: token }))[0]?.reason ?? "ok"],
  ])("its quota holds for a call with %s", async (_title, send) => {
    const { gate, advance } = testGate({ challenge: auto({ minBits: 1 }) });
    const hoard = await times(40, () => gate.issue({ kind: "wait", client }));
    advance(20);
    expect(tally(await times(40, (index) => send(gate, hoard[index].token, index)))).toEqual({
      ok: 5,
      "rate-limited": 35,
    });
  });

  test("its wrong answers lock that network out, and not the one that the call names", async () => {
    const { gate } = testGate({ rateLimit: { failures: 2 } });
    const other = { ip: "198.51.100.1" };
    for (let i = 0; i < 2; i++) await gate.verify({ ...(await gate.issue({ client })), answer: "no", client: other });
    await expect(gate.issue({ client })).rejects.toMatchObject({ reason: "rate-limited" });
    expect((await gate.issue({ client: other })).kind).toBe("word");
  });

  test("so does a ladder's record", async () => {
    const { gate } = testGate({ challenge: auto({ minBits: 1 }) });
    await gate.verify({ ...(await gate.issue({ client })), answer: "?" });
    expect((await gate.issue({ client })).work.bits).toBe(2);
  });

  test("and fetching its picture", async () => {
    const drawn = { ...word(), image: () => ({ type: "image/png", bytes: new Uint8Array(1) }) };
    const { gate } = testGate({ challenge: drawn, rateLimit: { challenges: 1 } });
    const { image } = await gate.issue({ client, inline: false });
    const fetches = await times(6, (index) =>
      gate.fetch(new Request(`http://app.test${image}`), { ip: `10.0.0.${index}` }),
    );
    expect(tally(fetches.map(({ status }) => status))).toEqual({ 200: 5, 429: 1 });
  });

  test("one that was issued to nobody is charged to whoever sends it", async () => {
    const { gate } = testGate({ rateLimit: { failures: 1 } });
    await gate.verify({ ...(await gate.issue()), answer: "no", client });
    await expect(gate.issue({ client })).rejects.toMatchObject({ reason: "rate-limited" });
  });
});

describe("answers that arrive together", () => {
  function slowKind(extra) {
    const judge = vi.fn((_state, answer) => new Promise((resolve) => setTimeout(resolve, 5, answer === "sesame")));
    return { judge, ...testGate({ challenge: { ...word(), judge, ...extra }, rateLimit: { challenges: 500 } }) };
  }
  async function sendAll(gate, answers) {
    const issued = await times(answers.length, () => gate.issue({ client }));
    return tally(
      await times(answers.length, (index) => outcome(gate.verify({ ...issued[index], answer: answers[index] }))),
    );
  }

  test("are judged only up to the limit, less the failures before them", async () => {
    const { gate, judge } = slowKind();
    expect(await sendAll(gate, Array(3).fill("no"))).toEqual({ wrong: 3 });
    expect(await sendAll(gate, Array(60).fill("no"))).toEqual({ wrong: 7, "rate-limited": 53 });
    expect(judge).toHaveBeenCalledTimes(10);
  });

  test("count the failures of the last few minutes, whenever the clock turns over", async () => {
    const { gate, advance } = slowKind();
    advance(299);
    await sendAll(gate, Array(9).fill("no"));
    advance(2);
    expect(await sendAll(gate, Array(20).fill("no"))).toEqual({ wrong: 1, "rate-limited": 19 });
  });

  test("all pass if they are right, and buy no further guesses", async () => {
    const { gate, judge } = slowKind();
    expect(await sendAll(gate, Array(100).fill("sesame"))).toEqual({ ok: 100 });
    judge.mockClear();
    await sendAll(
      gate,
      Array.from({ length: 120 }, (_, index) => (index % 2 ? "no" : "sesame")),
    );
    expect(judge.mock.calls.filter(([, answer]) => answer === "no")).toHaveLength(10);
  });

  test("give their places back if the kind throws", async () => {
    const { gate, judge } = slowKind();
    for (let i = 0; i < 15; i++) judge.mockRejectedValueOnce(new Error("broken"));
    expect(await sendAll(gate, Array(20).fill("sesame"))).toEqual({ misconfigured: 15, ok: 5 });
  });

  test("are held up for seconds, not minutes, by attempts that a dead process never finished", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const { gate, judge, advance } = slowKind();
    const send = async () => outcome(gate.verify({ ...(await gate.issue({ client })), answer: "sesame" }));
    judge.mockImplementation(() => new Promise(() => {}));
    for (let i = 0; i < 10; i++) send();
    await vi.advanceTimersByTimeAsync(0);
    judge.mockImplementation(() => true);

    const settled = vi.fn();
    send().then(settled);
    await vi.advanceTimersByTimeAsync(2500);
    expect(settled).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1000);
    expect(settled).toHaveBeenCalledWith("ok");
    advance(10);
    expect(await send()).toBe("ok");
  });

  test("count those that began just before the clock turned over", async () => {
    const { gate, judge, advance } = slowKind();
    advance(4.999);
    const issued = await times(30, () => gate.issue({ client }));
    const send = (index) => gate.verify({ ...issued[index], answer: "no" });
    const early = times(8, send);
    await new Promise((resolve) => setImmediate(resolve));
    advance(0.002);
    await Promise.all([early, times(22, (index) => send(8 + index))]);
    expect(judge).toHaveBeenCalledTimes(10);
  });

  test("are called wrong only up to the limit, for a kind that a script answers", async () => {
    const { gate } = slowKind({ presentation: { background: true } });
    expect(await sendAll(gate, Array(60).fill("no"))).toEqual({ wrong: 10, "rate-limited": 50 });
  });

  test("reach a hosted provider only up to the limit", async () => {
    const verify = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 5, { reason: "invalid", vendor: {} })));
    const { gate } = testGate({ challenge: { name: "vendor", field: "v", verify, checkKeys() {} } });
    await times(60, () => gate.verify({ token: "junk", client }));
    expect(verify).toHaveBeenCalledTimes(10);
  });

  test("are unavailable, and unjudged, if the store cannot count them", async () => {
    const store = memoryStore();
    const read = (key, now) => (key.startsWith("failed") ? Promise.reject(new Error("down")) : store.read(key, now));
    const { gate } = testGate({ store: { ...store, read } });
    expect(await sendAll(gate, ["sesame"])).toEqual({ unavailable: 1 });
  });
});

test("a gate that is made for each request says why nothing passes", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const { token } = await testGate().gate.issue();
  expect(await outcome(testGate().gate.verify({ token, answer: "sesame" }))).toBe("expired");
  expect(warn.mock.lastCall[0]).toMatch(/a new gate is made for each request.*\[short-lived-store]/);
});
