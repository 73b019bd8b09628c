import { describe, expect, test, vi } from "vitest";
import { site } from "../../../tests/support/auto-site.ts";
import { outcome, testGate } from "../../../tests/support/gates.ts";
import { auto, memoryStore } from "../../index.ts";
import { solveWork } from "../../solver/index.ts";
import { answerFor } from "../../testing/index.ts";

const HALF_DAY = 12 * 3600;

describe("the budget", () => {
  test("gives a new site 120 cheap passes in ten minutes, and then memory-hard work to everybody", async () => {
    const { visit, ask, answer, advance, priceFor } = site();
    expect(await visit(150)).toBe(120);
    const hard = await ask();
    expect(hard.work).toMatchObject({ algorithm: "argon2id", puzzles: 72, bits: 6, memory: 1024 });
    expect(await answer(hard)).toBe("ok");
    advance(600);
    expect(await priceFor()).toBe("sha256");
  });

  test("is pinned by traffic, per minute", async () => {
    const { visit, advance } = site({ traffic: 5 });
    for (let minute = 0; minute < 3; minute++) {
      expect(await visit(50)).toBe(5);
      advance(HALF_DAY);
    }
    await visit(5);
    advance(60);
    expect(await visit(50)).toBe(5);
  });

  test("counts passes, and neither requests nor wrong answers nor the pass's own use", async () => {
    const { gate, advance } = testGate({ challenge: auto({ minBits: 1, traffic: 2 }) });
    for (let i = 0; i < 50; i++)
      await gate.verify({ ...(await gate.issue({ client: { ip: `192.0.${i}.1` } })), answer: "?" });
    const challenge = await gate.issue();
    const { pass } = await gate.solve({ ...challenge, answer: await answerFor(gate, challenge) });
    advance(2);
    await (await gate.verify({ token: pass })).renew();
    expect((await gate.issue()).work).toMatchObject({ algorithm: "sha256", bits: 1 });
  });

  test("is shared by light work, puzzles and waiting, and closes them all with a time to return", async () => {
    const { gate, ask, answer, advance } = site({ traffic: 3 });
    const cheap = [await ask(), await ask(undefined, "image"), await ask(undefined, "wait")];
    advance(20);
    for (const challenge of cheap) expect(await answer(challenge)).toBe("ok");
    advance(15);
    expect((await ask()).alternatives).toEqual(["image", "audio", "question", "wait"]);
    for (const kind of ["image", "audio", "question", "wait"]) {
      await expect(ask(undefined, kind)).rejects.toMatchObject({ reason: "rate-limited", retryAfter: 45 });
    }
    const scriptless = await gate.html({ render: "server" });
    expect(scriptless).toMatch(/role="alert".*\(in 1 minute\)/);
    expect(scriptless).not.toContain("<input");
  });

  test("refuses tokens that were fetched while it was open, however they race, and holds that against nobody", async () => {
    const { gate, ask, answer } = site({ traffic: 5 });
    const hoard = await Promise.all(Array.from({ length: 40 }, () => ask()));
    const outcomes = await Promise.all(hoard.map(answer));
    expect(outcomes.filter((each) => each !== "expired")).toEqual(Array(5).fill("ok"));
    const { token } = await ask("20.0.40.1");
    expect(await gate.verify({ token, answer: "right" })).toMatchObject({ ok: true, signals: ["traffic", "quick"] });
  });

  test("keeps a pass good that was earned before it ran out", async () => {
    const { gate, ask, visit } = site({ traffic: 2 });
    const { pass } = await gate.solve({ ...(await ask()), answer: "right" });
    await visit(5);
    expect(await outcome(gate.verify({ token: pass }))).toBe("ok");
  });

  test("is kept in the store, for each prefix", async () => {
    const store = memoryStore();
    const [first, replica, other] = ["shop", "shop", "blog"].map((prefix) => site({ traffic: 2 }, { store, prefix }));
    await first.visit(2);
    expect([await replica.priceFor(), await other.priceFor()]).toEqual(["argon2id", "sha256"]);
  });

  test.each([
    [
      { minBits: 1, maxBits: 4 },
      { bits: 1, memory: 8 },
    ],
    [{ minBits: 10 }, { bits: 1, memory: 256 }],
    [{ minBits: 16 }, { bits: 5, memory: 1024 }],
    [{ minBits: 18 }, { bits: 6, memory: 1024 }],
    [
      { minBits: 19, maxBits: 22 },
      { bits: 8, memory: 1024 },
    ],
  ])("with %j, memory-hard work is %j", async (options, work) => {
    expect((await site({ ...options, underAttack: true }).ask()).work).toMatchObject(work);
  });

  test("asks for work that solveWork solves", async () => {
    const { gate } = testGate({ challenge: auto({ minBits: 1, underAttack: true }) });
    const challenge = await gate.issue();
    expect(await outcome(gate.verify({ ...challenge, answer: await solveWork(challenge) }))).toBe("ok");
  });
});

describe("learning", () => {
  /** Half a day with this many visitors in every ten minutes. Gives the cheap passes of the last window. */
  async function halfDay({ visit, advance }, perWindow) {
    let cheap = 0;
    for (let window = 0; window < 72; window++) {
      cheap = await visit(perWindow);
      advance(600);
    }
    return cheap;
  }

  test("follows traffic that paid for half a day, keeps it over a weekend, and forgets it after that", async () => {
    const made = site();
    expect(await halfDay(made, 250)).toBe(120);
    expect(await made.visit(250)).toBe(250);
    made.advance(5 * HALF_DAY);
    expect(await made.visit(250)).toBe(250);
    made.advance(7 * HALF_DAY);
    expect(await made.visit(250)).toBe(120);
  });

  test("does not grow by cheap passes, nor by passes that the operator priced", async () => {
    const made = site();
    await halfDay(made, 120);
    expect(await made.visit(130)).toBe(120);

    let underAttack = true;
    const attacked = site({ underAttack: () => underAttack });
    await attacked.visit(9000);
    underAttack = false;
    attacked.advance(HALF_DAY);
    expect(await attacked.visit(130)).toBe(120);
  });
});

describe("a busy network climbs first", () => {
  test.each([
    ["a /24", {}, (index) => `192.0.2.${index}`, "192.0.2.250"],
    ["a /48", {}, (index) => `2001:db8:1:${index}::1`, "2001:db8:1:ffff::1"],
    [
      "an autonomous system",
      { asn: (ip) => (ip.startsWith("30.") ? 64_496 : undefined) },
      (index) => `30.0.${index}.1`,
      "30.9.9.9",
    ],
  ])("%s", async (_title, options, address, neighbour) => {
    const { gate, ask, visit, priceFor } = site(options);
    // The first 30 of the 120 are not counted, and it may have half of the rest.
    expect(await visit(200, address)).toBe(75);
    expect(await gate.verify({ ...(await ask(neighbour)), answer: "right" })).toMatchObject({
      signals: ["network", "quick"],
    });
    expect([await priceFor(neighbour), await priceFor()]).toEqual(["argon2id", "sha256"]);
  });

  test("its hoarded tokens do not use up what is left for others", async () => {
    const { ask, answer, visit } = site();
    const hoard = await Promise.all(Array.from({ length: 200 }, (_, index) => ask(`192.0.2.${index}`)));
    let passed = 0;
    for (const challenge of hoard) if ((await answer(challenge)) === "ok") passed++;
    expect([passed, await visit(60)]).toEqual([75, 44]);
  });
});

describe("the operator", () => {
  const options = { trusted: ["192.0.2.0/24"], costly: ["198.51.100.0/24", "2001:db8::/32"] };

  test("can trust a range, which stays on the lightest rung and takes nothing from the budget", async () => {
    const { ask, visit, priceFor } = site({ ...options, traffic: 2, rate: 1 });
    expect(await visit(30, () => "192.0.2.7")).toBe(30);
    expect(await priceFor()).toBe("sha256");
    await visit(2);
    expect((await ask("192.0.2.7")).work).toMatchObject({ algorithm: "sha256", bits: 17 });
  });

  test("can make a range costly, which leaves it the other kinds", async () => {
    const { gate, ask, advance, priceFor } = site(options);
    expect([await priceFor("198.51.100.9"), await priceFor("2001:db8::1")]).toEqual(["argon2id", "argon2id"]);
    const picture = await ask("198.51.100.9", "image");
    advance(3);
    expect(await gate.verify({ ...picture, answer: "right" })).toMatchObject({
      ok: true,
      score: 0.6,
      signals: ["listed"],
    });
  });

  test("can declare an attack, which also ends the cheap tokens that are out", async () => {
    let underAttack = false;
    const { ask, answer, priceFor } = site({ ...options, underAttack: async () => underAttack });
    const cheap = await ask();
    underAttack = true;
    expect([await answer(cheap), await priceFor(), await priceFor("192.0.2.7")]).toEqual([
      "expired",
      "argon2id",
      "sha256",
    ]);
    await expect(ask(undefined, "image")).rejects.toMatchObject({ reason: "rate-limited" });
  });

  test("is told of a broken hook, while visitors still get in", async () => {
    const error = new Error("broken");
    const { ask, answer, events } = site({
      underAttack: () => Promise.reject(error),
      asn: () => Promise.reject(error),
    });
    const challenge = await ask();
    expect([challenge.work.algorithm, await answer(challenge)]).toEqual(["argon2id", "ok"]);
    expect(events.filter(({ type }) => type === "error")).toHaveLength(2);
  });

  test("hears of each quarter of the budget, of its return, and of an attack", async () => {
    let underAttack = false;
    const { visit, advance, events } = site({ underAttack: () => underAttack });
    await visit(130);
    advance(600);
    await visit(1);
    underAttack = true;
    await visit(3);
    expect(events.filter(({ type }) => type === "pressure")).toEqual(
      [30, 60, 90, 120, 0, 1].map((used) => ({
        type: "pressure",
        used,
        budget: 120,
        window: 600,
        underAttack: used === 1,
      })),
    );
  });

  test.each([
    [{ trusted: ["example.com"] }, '"trusted" has "example.com"'],
    [{ costly: "192.0.2.0/24" }, '"costly" must be a list'],
    [{ underAttack: "yes" }, '"underAttack"'],
    [{ asn: "file.mmdb" }, '"asn"'],
  ])("is told what is wrong with %j", (given, message) => expect(() => auto(given)).toThrow(message));
});

test("a browser that fills the trap can still pay the high price", async () => {
  const { gate, ask } = site({ underAttack: true });
  const send = async () => {
    const { token, trap } = await ask("192.0.2.1");
    return outcome(gate.verify({ token, answer: "right", body: { [trap]: "autofilled" } }));
  };
  expect([await send(), await send()]).toEqual(["low-score", "ok"]);
});

test("an outside ladder can wrap auto(), and sees the request and the site's counters", async () => {
  const inner = auto({ minBits: 1, traffic: 1 });
  const offer = vi.fn((tallies) => inner.offer(tallies));
  const { gate } = testGate({ challenge: { challenges: inner.challenges, offer, review: inner.review } });
  const request = new Request("http://app.test/captcha");
  const challenge = await (await gate.fetch(request, { ip: "192.0.2.1" })).json();
  expect(await outcome(gate.solve({ ...challenge, answer: await solveWork(challenge) }))).toBe("ok");
  expect((await gate.issue()).work.algorithm).toBe("argon2id");
  const [[first], [second]] = offer.mock.calls;
  expect([first.ip, first.request, second.request, first.site]).toEqual(["192.0.2.1", request, undefined, second.site]);
});
