import { describe, expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { auto } from "../index.ts";

const ip = "192.0.2.1";
const call = (gate, path, init) => gate.fetch(new Request(`https://app.test${path}`, init), { ip });
const STRANGER = { origin: "https://evil.test", "sec-fetch-site": "cross-site" };

async function answer(gate, text, headers) {
  const { token } = await gate.issue({ client: { ip } });
  return call(gate, "/captcha/solve", { method: "POST", headers, body: JSON.stringify({ token, answer: text }) });
}

describe("another site's page cannot use up a visitor's limits", () => {
  test.each([
    STRANGER,
    { ...STRANGER, "sec-fetch-site": "same-site" },
    { "sec-fetch-site": "cross-site" },
    { origin: "https://evil.test" },
    { origin: "null" },
  ])("its plain-text answers are refused and not counted: %j", async (headers) => {
    const { gate } = testGate();
    for (let i = 0; i < 12; i++) expect((await answer(gate, "no", headers)).status).toBe(403);
    expect(await (await answer(gate, "sesame", {})).json()).toMatchObject({ ok: true });
  });

  test.each([
    ["a picture's address", { headers: { "sec-fetch-site": "cross-site", "sec-fetch-mode": "no-cors" } }, 403],
    ["a frame", { headers: { "sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate" } }, 403],
    ["a form", { method: "POST", headers: STRANGER, body: new URLSearchParams({ a: "1" }) }, 403],
    ["a fetch that it cannot read", { headers: { ...STRANGER, "sec-fetch-mode": "cors" } }, 429],
  ])("asking for challenges by %s leaves the visitor's work as it was", async (_title, init, last) => {
    const { gate } = testGate({ challenge: auto({ minBits: 1, rate: 2 }), rateLimit: { challenges: 5 } });
    for (let i = 0; i < 5; i++) await call(gate, "/captcha", init);
    expect((await call(gate, "/captcha", init)).status).toBe(last);
    expect((await (await call(gate, "/captcha")).json()).work.bits).toBe(1);
  });

  test("its junk tokens for a hosted provider lock nobody out", async () => {
    const verify = async ({ token }) => (token === "good" ? {} : { reason: "invalid" });
    const { gate } = testGate({ challenge: { name: "vendor", field: "v", verify, checkKeys() {} } });
    const send = (v, headers) =>
      outcome(
        gate.check(new Request("https://app.test/", { method: "POST", headers, body: new URLSearchParams({ v }) }), {
          client: { ip },
        }),
      );
    for (let i = 0; i < 10; i++) await send("junk", STRANGER);
    expect([await send("junk", STRANGER), await send("good", {})]).toEqual(["rate-limited", "ok"]);
  });
});

test.each([
  ["the gate's own page", {}, { "sec-fetch-site": "same-origin", origin: "https://public.test" }],
  ["its own page over plain HTTP", {}, { origin: "http://app.test" }],
  ["its own page behind a proxy", {}, { origin: "http://public.test", "x-forwarded-host": "public.test" }],
  ["an allowed origin", { origins: [STRANGER.origin] }, STRANGER],
  ["an origin that an async hook allows", { origins: async () => true }, STRANGER],
  ["JSON that the app's own CORS has let through", {}, { ...STRANGER, "content-type": "application/json" }],
])("an answer from %s is judged", async (_title, options, headers) => {
  expect(await (await answer(testGate(options).gate, "sesame", headers)).json()).toMatchObject({ ok: true });
});
