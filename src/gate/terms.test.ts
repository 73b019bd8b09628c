import { describe, expect, test } from "vitest";
import { outcome, testGate, word } from "../../tests/support/gates.ts";
import { auto, createGuard, memoryStore, work } from "../index.ts";
import { answerFor } from "../testing/index.ts";

const client = { ip: "192.0.2.1", userAgent: "Browser" };
const light = (bits) => work({ puzzles: 1, bits });

/** Two gates on one store and clock: the policy as it was, and as it is now. */
function redeploy(before, after) {
  const store = memoryStore();
  const [old, current] = [before, after].map((options) => testGate({ ...options, store }));
  const answered = async () => {
    const { token } = await old.gate.issue({ client });
    return { token, answer: await answerFor(old.gate, token), client };
  };
  return {
    old: old.gate,
    gate: current.gate,
    advance: current.advance,
    answered,
    pass: async () => ({ token: (await old.gate.solve(await answered())).pass, client }),
  };
}

const TIGHTER = [
  ["more work", { challenge: light(1) }, { challenge: light(2) }],
  ["a ladder in place of trivial work", { challenge: light(1) }, { challenge: auto({ minBits: 2 }) }],
  ["a higher first rung", { challenge: auto({ minBits: 1 }) }, { challenge: auto({ minBits: 2 }) }],
  ["a longer wait", {}, { challenge: { ...word(), wait: 1 } }],
  ["a new binding", {}, { bind: { ip: true } }],
  ["the kind now only an alternative", {}, { challenge: [light(1), word()] }],
  [
    "a policy of the action's own",
    { challenge: light(1) },
    { challenge: light(1), actions: { default: { challenge: light(2) } } },
  ],
];

describe("tightening a policy takes effect at once", () => {
  test.each(TIGHTER)("%s", async (_title, before, after) => {
    const { gate, advance, answered, pass } = redeploy(before, after);
    const hoard = [await answered(), await pass()];
    advance(5);
    expect(await Promise.all(hoard.map((sent) => outcome(gate.verify(sent))))).toEqual(["expired", "expired"]);
  });

  test("another kind", async () => {
    const { gate, answered, pass } = redeploy({}, { challenge: light(1) });
    expect([await outcome(gate.verify(await answered())), await outcome(gate.verify(await pass()))]).toEqual([
      "mismatch",
      "expired",
    ]);
  });

  test("a shorter life", async () => {
    const { gate, advance, answered, pass } = redeploy({}, { ttl: 60 });
    const send = async (hoard) => Promise.all(hoard.map((sent) => outcome(gate.verify(sent))));
    const [early, late] = [
      [await answered(), await pass()],
      [await answered(), await pass()],
    ];
    advance(59);
    expect(await send(early)).toEqual(["ok", "ok"]);
    advance(1);
    expect(await send(late)).toEqual(["expired", "expired"]);
  });

  test("a provider's higher threshold ends its renewed passes", async () => {
    const vendor = (threshold) => ({
      name: "vendor",
      field: "v",
      threshold,
      verify: async () => ({ score: 0.6 }),
      checkKeys() {},
    });
    const { old, gate } = redeploy({ challenge: vendor(0.5) }, { challenge: vendor(0.7) });
    const renewed = async () => ({ token: (await (await old.verify({ token: "theirs" })).renew()).pass });
    expect([await outcome(old.verify(await renewed())), await outcome(gate.verify(await renewed()))]).toEqual([
      "ok",
      "expired",
    ]);
  });

  test.each([
    ["harder work", { challenge: light(2) }, 600, true],
    ["a shorter ttl", { challenge: light(1) }, 30, true],
    ["no change", { challenge: light(1) }, 600, false],
  ])("a remember cookie after %s", async (_title, after, remember, needsChallenge) => {
    const { old, gate, advance, pass } = redeploy({ challenge: light(1) }, after);
    const headers = { "user-agent": client.userAgent };
    const form = { method: "POST", headers, body: new URLSearchParams({ captcha_token: (await pass()).token }) };
    const { cookie } = await createGuard(old).route({ remember: 600 }).check(new Request("http://app.test/", form));
    advance(30);
    const again = new Request("http://app.test/", { headers: { ...headers, cookie: cookie.split(";")[0] } });
    expect(await createGuard(gate).route({ remember }).needsChallenge(again)).toBe(needsChallenge);
  });
});

test.each(TIGHTER.filter(([title]) => /work$|rung|binding/.test(title)))(
  "loosening keeps what was earned: the reverse of %s",
  async (_title, looser, tighter) => {
    const { gate, pass } = redeploy(tighter, looser);
    expect(await outcome(gate.verify(await pass()))).toBe("ok");
  },
);

test("a ladder may offer lighter work than the kind that judges it", async () => {
  const ladder = { challenges: [light(8)], offer: async () => ({ challenges: [light(1)] }), review() {} };
  const { gate, pass } = redeploy({ challenge: ladder }, { challenge: ladder });
  expect(await outcome(gate.verify(await pass()))).toBe("ok");
});
