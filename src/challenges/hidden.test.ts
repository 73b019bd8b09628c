import { expect, test } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { hidden } from "./hidden.ts";

const fill = ({ token, hidden: { field, value, trap } }) => ({ captcha_token: token, [field]: value, [trap]: "" });
const post = (gate, fields, action) =>
  gate.check(new Request("http://app.test/", { method: "POST", body: new URLSearchParams(fields) }), { action });

test("the form must carry the proof and an empty trap, under names that change", async () => {
  const { gate } = testGate({ challenge: hidden() });
  const names = new Set();
  const attempt = async (change) => {
    const challenge = await gate.issue();
    const fields = fill(challenge);
    names.add(challenge.hidden.field).add(challenge.hidden.trap);
    change(fields, challenge.hidden);
    return outcome(post(gate, fields));
  };
  expect(await attempt(() => {})).toBe("ok");
  expect(await attempt((fields, { field }) => delete fields[field])).toBe("missing");
  expect(await attempt((fields, { trap }) => delete fields[trap])).toBe("missing");
  expect(await attempt((fields, { trap }) => Object.assign(fields, { [trap]: "spam ".repeat(999) }))).toBe("wrong");
  expect(await attempt((fields, { field }) => Object.assign(fields, { [field]: "x" }))).toBe("wrong");
  expect(names.size).toBe(10);
});

test("the fill time is 0 to 1200 s, or what the action says; a quick form can be sent again", async () => {
  const actions = { comment: { challenge: hidden({ minTime: 5, maxTime: 60 }) } };
  const { gate, advance } = testGate({ challenge: hidden(), actions });
  const [slow, late, comment] = [await gate.issue(), await gate.issue(), await gate.issue({ action: "comment" })];
  expect(comment).toMatchObject({ wait: 5, expiresIn: 60 });
  advance(2);
  expect(await post(gate, fill(comment), "comment")).toMatchObject({ reason: "too-fast", retryAfter: 3 });
  advance(3);
  expect(await outcome(post(gate, fill(comment), "comment"))).toBe("ok");
  advance(1194);
  expect(await outcome(gate.verify({ token: slow.token, body: fill(slow) }))).toBe("ok");
  advance(1);
  expect(await outcome(post(gate, fill(late)))).toBe("expired");
});

test("times that nobody could meet are refused", () => {
  expect(() => hidden({ minTime: 9, maxTime: 9 })).toThrow('"minTime"');
});
