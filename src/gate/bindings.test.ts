import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";

const ada = { ip: "2001:db8::1", userAgent: "Firefox", session: "ada" };

test.each([
  [{}, ada, "ok"],
  [{}, { ...ada, ip: "192.0.2.1" }, "ok"],
  [{}, { ...ada, session: "eve" }, "mismatch"],
  [{}, { ...ada, session: undefined }, "mismatch"],
  [{}, { ...ada, userAgent: "curl" }, "mismatch"],
  [{}, { ...ada, userAgent: "" }, "mismatch"],
  [{}, { session: "ada" }, "ok"],
  [{ ip: true }, { ...ada, ip: "2001:db8::2" }, "ok"],
  [{ ip: true }, { ...ada, ip: "192.0.2.1" }, "mismatch"],
  [{ ip: true }, { ...ada, ip: undefined }, "mismatch"],
  [{ session: false, userAgent: false }, { userAgent: "curl" }, "ok"],
])("bound by %j, a token and a pass from %j are %s", async (bind, client, expected) => {
  const { gate } = testGate({ bind });
  const attempt = async () => ({ token: (await gate.issue({ client: ada })).token, answer: "sesame" });
  expect(await outcome(gate.verify({ ...(await attempt()), client }))).toBe(expected);
  const { pass } = await gate.solve({ ...(await attempt()), client: ada });
  expect(await outcome(gate.verify({ token: pass, client }))).toBe(expected);
});

test("a stranger's attempt does not spend the owner's token", async () => {
  const { gate } = testGate();
  const attempt = { token: (await gate.issue({ client: ada })).token, answer: "sesame" };
  await gate.verify({ ...attempt, client: { session: "eve" } });
  expect(await outcome(gate.verify({ ...attempt, client: ada }))).toBe("ok");
});
