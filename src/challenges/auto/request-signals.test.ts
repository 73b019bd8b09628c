import { describe, expect, test } from "vitest";
import { testGate } from "../../../tests/support/gates.ts";
import { auto, createGuard } from "../../index.ts";
import { answerFor } from "../../testing/index.ts";

const FETCHED = { "accept-language": "de", "sec-fetch-mode": "cors", "sec-fetch-site": "same-origin" };
const CHROME = {
  ...FETCHED,
  "user-agent":
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
  "sec-ch-ua": '"Chromium";v="140", "Not=A?Brand";v="24", "Google Chrome";v="140"',
};
const FIREFOX = { ...FETCHED, "user-agent": "Mozilla/5.0 (Windows NT 10.0; rv:128.0) Gecko/20100101 Firefox/128.0" };
const SAFARI =
  "Mozilla/5.0 (iPhone; CPU iPhone OS 15_8 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/15.6 Mobile/15E148";
const without = (headers, ...names) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !names.some((start) => name.startsWith(start))));

const newSite = () => testGate({ challenge: auto({ minBits: 1 }) });

async function solved({ gate, advance }, headers, url = "https://app.test/captcha") {
  const challenge = await (await gate.fetch(new Request(url, { headers }), { ip: "192.0.2.1" })).json();
  advance(2);
  return { bits: challenge.work.bits, token: challenge.token, answer: await answerFor(gate, challenge) };
}

async function judged(headers, url) {
  const made = newSite();
  const { bits, ...sent } = await solved(made, headers, url);
  const { ok, score, signals } = await made.gate.verify(sent);
  return { ok, bits, score, signals };
}

test.each([
  ["Chrome", CHROME],
  ["Brave", { ...CHROME, "sec-ch-ua": '"Brave";v="140", "Chromium";v="140"', "sec-gpc": "1" }],
  ["a Chromium that sends no hints", without(CHROME, "sec-ch")],
  ["Chrome over plain HTTP", without(CHROME, "sec-"), "http://app.test/captcha"],
  ["Tor Browser", { ...FIREFOX, "accept-language": "en-US,en;q=0.5", dnt: "1" }],
  ["an old iPhone", { "user-agent": `${SAFARI} Safari/604.1`, "accept-language": "fr" }],
  ["DuckDuckGo", { ...FETCHED, "user-agent": `${SAFARI} DuckDuckGo/7 Safari/605.1.15` }],
  ["Lynx", { "user-agent": "Lynx/2.9.0 libwww-FM/2.14" }],
  ["edbrowse", { "user-agent": "edbrowse/3.8" }],
  ["Emacs", { "user-agent": "URL/Emacs Emacs/29.1" }],
])("%s shows no signal", async (_title, headers, url) => {
  expect(await judged(headers, url)).toEqual({ ok: true, bits: 1, score: 0.9, signals: [] });
});

test.each([
  ["no user agent", {}, "bot", 0.4],
  ["curl", { "user-agent": "curl/8.5.0" }, "bot", 0.4],
  ["Python", { "user-agent": "python-requests/2.31" }, "bot", 0.4],
  ["a crawler", { ...CHROME, "user-agent": "Mozilla/5.0 (compatible; Googlebot/2.1)" }, "bot", 0.4],
  [
    "a headless user agent",
    { ...CHROME, "user-agent": CHROME["user-agent"].replace("Chrome", "HeadlessChrome") },
    "driven",
    0.4,
  ],
  ["headless hints", { ...CHROME, "sec-ch-ua": '"HeadlessChrome";v="140"' }, "driven", 0.4],
  ["navigator.webdriver", FIREFOX, "driven", 0.4, "https://app.test/captcha?driven=true"],
  ["no language", without(CHROME, "accept"), "headers", 0.45],
  ["any language", { ...CHROME, "accept-language": "*" }, "headers", 0.45],
  ["half of the fetch headers", without(CHROME, "sec-fetch-site"), "headers", 0.45, "http://app.test/captcha"],
  ["no fetch headers over TLS", without(FIREFOX, "sec-"), "headers", 0.45],
  ["Chromium's hints from Firefox", { ...CHROME, ...FIREFOX }, "headers", 0.45],
  ["hints of another version", { ...CHROME, "sec-ch-ua": '"Chromium";v="120"' }, "headers", 0.45],
])("%s doubles the work and lowers the score, and still passes", async (_title, headers, signal, score, url) => {
  expect(await judged(headers, url)).toEqual({ ok: true, bits: 2, score, signals: [signal] });
});

test("a call that carries no request shows no signal", async () => {
  const { gate } = newSite();
  expect((await gate.issue({ client: { ip: "192.0.2.1", userAgent: "curl/8.5.0" } })).work.bits).toBe(1);
});

describe("a route's least score", () => {
  const CURL = { "user-agent": "curl/8.5.0" };
  async function post(made, headers, url = "https://app.test/form") {
    const { token, answer } = await solved(made, headers);
    return new Request(url, {
      method: "POST",
      headers,
      body: new URLSearchParams({ captcha_token: token, captcha_answer: answer }),
    });
  }

  test("refuses a lower score, with its signals, and shares one verification with a laxer guard", async () => {
    const made = newSite();
    const guard = createGuard(made.gate);
    const request = await post(made, CURL);
    expect((await guard.route({ minScore: 0.4 }).check(request)).verdict.ok).toBe(true);
    const { verdict, response } = await guard.route({ minScore: 0.5 }).check(request);
    expect([verdict, response.status]).toMatchObject([
      { reason: "low-score", score: 0.4, signals: ["bot"], isRobot: true },
      403,
    ]);
  });

  test("is not met by a cookie that a laxer route gave, nor through the challenge page", async () => {
    const made = newSite();
    const guard = createGuard(made.gate);
    const strict = guard.route({ confirm: true, minScore: 0.5 });
    const { cookie } = await guard.route({ remember: true }).check(await post(made, CURL));
    const { response } = await strict.check(
      new Request("https://app.test/", { headers: { ...CURL, cookie: cookie.split(";")[0] } }),
    );
    const page = `https://app.test${response.headers.get("location")}`;
    expect((await guard.handle(await post(made, CURL, page))).response.status).toBe(403);
    expect((await guard.handle(await post(made, CHROME, page))).response.status).toBe(303);
  });

  test("leaves a kind without a score alone", async () => {
    const { gate } = testGate();
    const body = new URLSearchParams({ captcha_token: (await gate.issue()).token, captcha_answer: "sesame" });
    const { verdict } = await createGuard(gate)
      .route({ minScore: 1 })
      .check(new Request("https://app.test/", { method: "POST", body }));
    expect(verdict.ok).toBe(true);
  });
});
