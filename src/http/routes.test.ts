import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { image } from "../index.ts";

const call = (gate, path, init) => gate.fetch(new Request(`http://app.test${path}`, init), { ip: "192.0.2.1" });
const solve = (gate, body) =>
  call(gate, "/captcha/solve", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());

test("a challenge is never cached, and trades for a pass", async () => {
  const { gate } = testGate();
  const response = await call(gate, "/captcha?action=login&kind=&locale=");
  expect(response.headers.get("cache-control")).toBe("no-store");
  const { token } = await response.json();
  const { pass, expiresIn } = await (await solve(gate, { token, answer: "sesame" })).json();
  expect(expiresIn).toBe(600);
  expect(await outcome(gate.verify({ token: pass, action: "login" }))).toBe("ok");
  expect(await (await solve(gate, { token, answer: "sesame" })).json()).toMatchObject({ ok: false, reason: "spent" });
});

test("a picture is the same on every fetch and every replica, until it expires", async () => {
  const { gate, advance } = testGate({ challenge: image() });
  const challenge = await gate.issue();
  const path = `/captcha/media/${challenge.token}`;
  const inline = Buffer.from(challenge.image.split(",")[1], "base64");
  expect(await bytesOf(call(gate, path))).toEqual(inline);
  expect(await bytesOf(call(testGate({ challenge: image() }).gate, path))).toEqual(inline);
  advance(600);
  expect((await call(gate, path)).status).toBe(410);
});

test("media is served in ranges", async () => {
  const { gate } = testGate({ challenge: image() });
  const path = `/captcha/media/${(await gate.issue()).token}`;
  const range = (value) => call(gate, path, { headers: { range: value } });
  const whole = await bytesOf(call(gate, path));
  const head = await range("bytes=0-1");
  expect([head.status, head.headers.get("content-range")]).toEqual([206, `bytes 0-1/${whole.length}`]);
  expect(Buffer.concat([await bytesOf(head), await bytesOf(range("bytes=2-"))])).toEqual(whole);
  expect(await bytesOf(range("bytes=-4"))).toEqual(whole.subarray(-4));
  expect([(await range("bytes=999999-")).status, (await range("bytes=5-1")).status]).toEqual([416, 200]);
});

test("a limit is a 429 with Retry-After", async () => {
  const { gate } = testGate({ rateLimit: { challenges: 1 } });
  await call(gate, "/captcha");
  const response = await call(gate, "/captcha");
  expect([response.status, response.headers.get("retry-after")]).toEqual([429, "60"]);
});

test("bad requests get a 4xx", async () => {
  const { gate } = testGate();
  const { token } = await gate.issue();
  const cases = [
    [solve(gate, "{"), 400],
    [solve(gate, ""), 400],
    [solve(gate, "[".repeat(16_000)), 400],
    [solve(gate, { token: [token], answer: "sesame" }), 400],
    [solve(gate, { token, answer: {} }), 400],
    [solve(gate, { token, answer: "x".repeat(17_000) }), 413],
    [call(gate, "/captcha/solve"), 405],
    [call(gate, "/captcha?kind=other"), 400],
    [call(gate, `/captcha?action=${"a".repeat(101)}`), 400],
    [call(gate, "/captcha/media/%E0%A4%A"), 404],
    [call(gate, `/captcha/media/${token}`), 404],
    [call(gate, "/captcha/constructor.js"), 404],
    [call(gate, "/captchas"), 404],
  ];
  for (const [response, status] of cases) expect((await response).status).toBe(status);
});

test("the widget is served below the base path, and its markup is escaped and holds no challenge", async () => {
  const { gate, events } = testGate({ basePath: "/api/gate/" });
  const response = await call(gate, "/api/gate/widget.js");
  expect(await response.text()).toContain("postern-captcha");
  const headers = { "if-none-match": response.headers.get("etag") };
  expect((await call(gate, "/api/gate/widget.js", { headers })).status).toBe(304);
  const markup = await gate.html({ action: '"><b>' });
  expect(markup).toContain('src="/api/gate/widget.js"');
  expect(markup).toContain('action="&quot;&gt;&lt;b&gt;"');
  expect(events).toEqual([]);
});

test("only the listed origins may read the replies", async () => {
  const { gate } = testGate({ origins: ["https://www.example.com/"] });
  const allowed = async (origin, method) =>
    (await call(gate, "/captcha/solve", { method, headers: { origin } })).headers.get("access-control-allow-origin");
  expect(await allowed("https://www.example.com", "OPTIONS")).toBe("https://www.example.com");
  expect(await allowed("https://www.example.com", "POST")).toBe("https://www.example.com");
  expect(await allowed("https://www.example.com.evil.test", "POST")).toBeNull();
  expect(() => testGate({ origins: ["*"] })).toThrow('"origins"');
});
