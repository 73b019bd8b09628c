import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outcome, SECRET, testGate, word } from "../../tests/support/gates.ts";
import { memoryStore } from "../index.ts";

const answer = "sesame";

describe("a challenge token", () => {
  test("passes once, with what was sealed into it", async () => {
    const { gate } = testGate();
    const { token } = await gate.issue({ action: "login", data: { plan: "pro" } });
    const attempt = { token, answer, action: "login" };
    expect(await gate.verify(attempt)).toMatchObject({
      ok: true,
      kind: "word",
      action: "login",
      data: { plan: "pro" },
    });
    expect(await outcome(gate.verify(attempt))).toBe("spent");
  });

  test("is spent by a wrong answer, and not by a blank one", async () => {
    const { gate } = testGate();
    const { token } = await gate.issue();
    for (const blank of ["", " ", "\u200b", null, undefined]) {
      expect(await outcome(gate.verify({ token, answer: blank }))).toBe("missing");
    }
    expect(await outcome(gate.verify({ token, answer: "barley" }))).toBe("wrong");
    expect(await outcome(gate.verify({ token, answer }))).toBe("spent");
    expect(await outcome(gate.verify({ token, answer: "" }))).toBe("missing");
  });

  test("passes exactly one of 100 parallel verifications, across two gates on one store", async () => {
    const store = memoryStore();
    const gates = [testGate({ store }).gate, testGate({ store }).gate];
    const { token } = await gates[0].issue();
    const outcomes = await Promise.all(
      Array.from({ length: 100 }, (_, i) => outcome(gates[i % 2].verify({ token, answer }))),
    );
    expect(outcomes.toSorted()).toEqual(["ok", ...Array(99).fill("spent")]);
  });

  test("lives ten minutes, or as long as its action says", async () => {
    const { gate, advance } = testGate({ actions: { login: { ttl: 5 } } });
    const [first, second, login] = [await gate.issue(), await gate.issue(), await gate.issue({ action: "login" })];
    expect([first.expiresIn, login.expiresIn]).toEqual([600, 5]);
    advance(599);
    expect(await outcome(gate.verify({ token: login.token, answer, action: "login" }))).toBe("expired");
    expect(await outcome(gate.verify({ token: first.token, answer }))).toBe("ok");
    advance(1);
    expect(await outcome(gate.verify({ token: second.token, answer }))).toBe("expired");
  });

  test("is worthless for another action, the omitted one included", async () => {
    const { gate } = testGate();
    expect(await outcome(gate.verify({ ...(await gate.issue({ action: "login" })), answer }))).toBe("mismatch");
    expect(await outcome(gate.verify({ ...(await gate.issue()), answer, action: "login" }))).toBe("mismatch");
    expect(await outcome(gate.verify({ ...(await gate.issue()), answer, action: "default" }))).toBe("ok");
  });

  test("is worthless under another prefix, or after a restart of the store", async () => {
    const store = memoryStore();
    const { token } = await testGate({ store, prefix: "shop" }).gate.issue();
    expect(await outcome(testGate({ store, prefix: "blog" }).gate.verify({ token, answer }))).toBe("invalid");
    expect(await outcome(testGate({ prefix: "shop" }).gate.verify({ token, answer }))).toBe("expired");
  });

  test("outlives a rotation of the secret while the old one is listed", async () => {
    const store = memoryStore();
    const newer = "n".repeat(32);
    const [before, during, after] = [SECRET, [newer, SECRET], newer].map((secret) => testGate({ store, secret }).gate);
    expect(await outcome(during.verify({ ...(await before.issue()), answer }))).toBe("ok");
    expect(await outcome(after.verify({ ...(await during.issue()), answer }))).toBe("ok");
    expect(await outcome(after.verify({ ...(await before.issue()), answer }))).toBe("invalid");
  });

  test("does not tell the answer's length", async () => {
    const tokens = await Promise.all(
      ["1", "100", "тысяча"].map((text) => testGate({ challenge: word(text) }).gate.issue()),
    );
    const lengths = tokens.map(({ token }) => token.length);
    // The store's random name may be a character or two shorter.
    expect(Math.max(...lengths) - Math.min(...lengths)).toBeLessThan(4);
  });

  test("accepts zero as text or as a number", async () => {
    const { gate } = testGate({ challenge: word("0") });
    const outcomes = [];
    for (const typed of ["0", 0, "", " ", null, undefined, false, []]) {
      outcomes.push(await outcome(gate.verify({ ...(await gate.issue()), answer: typed })));
    }
    expect(outcomes).toEqual(["ok", "ok", "missing", "missing", "missing", "missing", "invalid", "invalid"]);
  });
});

describe("a pass", () => {
  test("needs no answer, works once, keeps its action and cannot be traded again", async () => {
    const { gate } = testGate();
    const { token } = await gate.issue({ action: "login" });
    const { pass } = await gate.solve({ token, answer });
    expect(await outcome(gate.verify({ token, answer, action: "login" }))).toBe("spent");
    expect(await outcome(gate.solve({ token: pass, answer }))).toBe("mismatch");
    expect(await outcome(gate.verify({ token: pass }))).toBe("mismatch");
    expect(await outcome(gate.verify({ token: pass, action: "login" }))).toBe("ok");
    expect(await outcome(gate.verify({ token: pass, action: "login" }))).toBe("spent");
  });

  test("expires", async () => {
    const { gate, advance } = testGate();
    const { pass, expiresIn } = await gate.solve({ ...(await gate.issue()), answer });
    advance(expiresIn);
    expect(await outcome(gate.verify({ token: pass }))).toBe("expired");
  });
});

describe("bad input", () => {
  test("a token altered in any bit, or cut anywhere, is invalid", async () => {
    const { gate } = testGate();
    const { token } = await gate.issue();
    const outcomes = new Set();
    for (let at = 0; at < token.length; at++) {
      for (let bit = 0; bit < 8; bit++) {
        const char = String.fromCharCode(token.charCodeAt(at) ^ (1 << bit));
        outcomes.add(await outcome(gate.verify({ token: token.slice(0, at) + char + token.slice(at + 1), answer })));
      }
      if (at > 0) outcomes.add(await outcome(gate.verify({ token: token.slice(0, at), answer })));
    }
    expect(outcomes).toEqual(new Set(["invalid"]));
    expect(await outcome(gate.verify({ token, answer }))).toBe("ok");
  });

  test("no value of a token or an answer throws or passes", async () => {
    const { gate } = testGate();
    await fc.assert(
      fc.asyncProperty(fc.anything(), fc.anything(), async (token, typed) => {
        expect(["missing", "invalid"]).toContain(await outcome(gate.verify({ token, answer: typed })));
        const live = await gate.issue();
        expect(["missing", "invalid", "wrong"]).toContain(await outcome(gate.verify({ ...live, answer: typed })));
      }),
    );
  });

  test("arrays are not coerced, and over-long values are refused", async () => {
    const { gate } = testGate();
    const { token } = await gate.issue();
    const attempts = [
      { token: [token], answer },
      { token, answer: [answer] },
      { token, answer: answer.padEnd(1025) },
      { token: "A".repeat(5_000_000), answer },
    ];
    for (const attempt of attempts) expect(await outcome(gate.verify(attempt))).toBe("invalid");
  });
});

describe("faults", () => {
  test("a store that is down is unavailable, at issue and at verify", async () => {
    const inner = memoryStore();
    let down = false;
    const flaky =
      (method) =>
      (...args) =>
        down ? Promise.reject(new Error("no route")) : inner[method](...args);
    const { gate, events } = testGate({
      store: Object.fromEntries(Object.keys(inner).map((key) => [key, flaky(key)])),
    });
    const { token } = await gate.issue();
    down = true;
    await expect(gate.issue()).rejects.toMatchObject({ name: "RefusalError", reason: "unavailable" });
    expect(await outcome(gate.verify({ token, answer }))).toBe("unavailable");
    expect(events.find(({ type }) => type === "error").error.message).toContain("no route");
    down = false;
    expect(await outcome(gate.verify({ token, answer }))).toBe("ok");
  });

  test("a judge that throws, or gives anything but true, lets nobody in", async () => {
    const outcomes = [];
    for (const judge of [() => Promise.reject(new Error("bug")), () => "yes"]) {
      const { gate } = testGate({ challenge: { ...word(), judge } });
      outcomes.push(await outcome(gate.verify({ ...(await gate.issue()), answer })));
    }
    expect(outcomes).toEqual(["misconfigured", "wrong"]);
  });
});
