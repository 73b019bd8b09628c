import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";

const session = (request) => request.headers.get("cookie") ?? undefined;
const tokenFor = async (gate, id) => /value="([^"]+)"/.exec(await gate.html({ client: { session: id } }))[1];
const post = (path, fields, headers) =>
  new Request(`http://app.test${path}`, { method: "POST", body: new URLSearchParams(fields), headers });

test("the routes want the session's token in both payload and header", async () => {
  const { gate } = testGate({ csrf: true, session });
  const [own, other] = [await tokenFor(gate, "ada"), await tokenFor(gate, "eve")];
  const challenge = (await gate.issue()).token;
  const status = async (path, csrf, header, cookie = "ada") =>
    (await gate.fetch(post(path, { csrf, token: challenge, answer: "a" }, { cookie, "captcha-csrf": header }))).status;
  for (const path of ["/captcha", "/captcha/solve"]) {
    const refused = [
      [own, ""],
      ["", own],
      [other, other],
      [own, own, ""],
      [challenge, challenge],
    ];
    for (const copies of refused) expect(await status(path, ...copies)).toBe(403);
    expect(await status(path, own, own)).toBe(200);
  }
  expect(await outcome(gate.verify({ token: own }))).toBe("invalid");
});

test("the form wants it too, and a refusal leaves the challenge unspent", async () => {
  const { gate } = testGate({ csrf: true, session });
  const fields = { captcha_token: (await gate.issue()).token, captcha_answer: "sesame" };
  const check = (more) => outcome(gate.check(post("/", { ...fields, ...more }, { cookie: "ada" })));
  expect(await check({})).toBe("mismatch");
  expect(await check({ captcha_csrf: await tokenFor(gate, "ada") })).toBe("ok");
  await expect(gate.html()).rejects.toThrow("need a session");
});

test("a site can bring its own token", async () => {
  const csrf = {
    field: "_csrf",
    get: () => "own",
    validate: (token) => token === "own",
    render: (token) => `[${token}]`,
  };
  const { gate } = testGate({ csrf });
  expect(await gate.html()).toMatch(/\[own\].*csrf-field="_csrf"/);
  const fields = { captcha_token: (await gate.issue()).token, captcha_answer: "sesame" };
  expect(await outcome(gate.check(post("/", { ...fields, _csrf: "other" })))).toBe("mismatch");
  expect(await outcome(gate.check(post("/", { ...fields, _csrf: "own" })))).toBe("ok");
  expect(() => testGate({ csrf: { get: csrf.get } })).toThrow('"csrf"');
});
