import { expect, test, vi } from "vitest";
import { outcome, testGate, word } from "../../tests/support/gates.ts";

const post = (body, headers = {}) => new Request("http://app.test/", { method: "POST", body, headers });
const JSON_TYPE = { "content-type": "application/json" };

function multipart(fields) {
  const form = new FormData();
  form.set("upload", new File(["x".repeat(200_000)], "big.txt"));
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  return form;
}

test.each([
  ["urlencoded", (fields) => post(new URLSearchParams(fields))],
  ["multipart", (fields) => post(multipart(fields))],
  ["JSON", (fields) => post(JSON.stringify(fields), JSON_TYPE)],
  [
    "header",
    (fields) =>
      post("<xml/>", {
        "Captcha-Token": fields.captcha_token,
        "Captcha-Answer": encodeURIComponent(fields.captcha_answer),
      }),
  ],
])("a %s request passes however often it is checked, stays readable, and cannot be replayed", async (_name, build) => {
  const { gate } = testGate({ challenge: word("Москва") });
  const fields = { captcha_token: (await gate.issue()).token, captcha_answer: "москва" };
  const request = build(fields);
  expect(await Promise.all([outcome(gate.check(request)), outcome(gate.check(request))])).toEqual(["ok", "ok"]);
  expect(await outcome(gate.check(request, { action: "other" }))).toBe("mismatch");
  expect((await request.text()).length).toBeGreaterThan(0);
  expect(await outcome(gate.check(request))).toBe("ok");
  expect(await outcome(gate.check(build(fields)))).toBe("spent");
});

test("odd bodies get a verdict", async () => {
  const { gate } = testGate({ bodyLimit: 2048 });
  const { token } = await gate.issue();
  const cases = [
    [new Request("http://app.test/"), "missing"],
    [post("{", JSON_TYPE), "invalid"],
    [post("null", JSON_TYPE), "invalid"],
    [post('{"captcha_token":{}}', JSON_TYPE), "invalid"],
    [post("junk", { "content-type": "multipart/form-data; boundary=x" }), "invalid"],
    [post(new URLSearchParams(`captcha_token=${token}&captcha_token=${token}&captcha_answer=sesame`)), "invalid"],
    [post(new URLSearchParams({ captcha_token: token, captcha_answer: "sesame", pad: "x".repeat(3000) })), "invalid"],
  ];
  for (const [request, reason] of cases) expect(await outcome(gate.check(request))).toBe(reason);
});

test("a body that was read first is the site's fault, unless its fields are handed over", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const { gate } = testGate({ fields: { token: "t", answer: "a" } });
  const build = async () => post(new URLSearchParams({ t: (await gate.issue()).token, a: "sesame" }));
  const [first, second] = [await build(), await build()];
  await first.text();
  expect(await outcome(gate.check(first))).toBe("misconfigured");
  expect(warn.mock.lastCall[0]).toContain("body-consumed");
  expect(await outcome(gate.check(second, { body: await second.formData() }))).toBe("ok");
});
