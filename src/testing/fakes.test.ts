import { afterEach, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { enableRobotField, fakeHuman, fakeRobot, fakeScore } from "./index.ts";

afterEach(() => vi.unstubAllEnvs());

test.each([
  [fakeHuman, { ok: true, kind: "fake" }],
  [fakeRobot, { reason: "low-score" }],
  [(gate) => fakeScore(gate, 0.5), { ok: true, score: 0.5 }],
  [(gate) => fakeScore(gate, 0.4), { reason: "low-score", score: 0.4 }],
])("a fake (%#) decides until it is undone, and never in production", async (fake, verdict) => {
  const { gate } = testGate();
  const undo = fake(gate);
  expect(await gate.verify({})).toMatchObject(verdict);
  vi.stubEnv("NODE_ENV", "production");
  expect(await outcome(gate.verify({}))).toBe("missing");
  expect(() => fake(gate)).toThrow("production");
  vi.unstubAllEnvs();
  undo();
  expect(await outcome(gate.verify({}))).toBe("missing");
});

test("the is_robot field counts only once it is enabled", async () => {
  const { gate } = testGate();
  const outcomes = () =>
    Promise.all([{ is_robot: "0" }, { is_robot: "on" }, {}].map((body) => outcome(gate.verify({ body }))));
  expect(await outcomes()).toEqual(["missing", "missing", "missing"]);
  enableRobotField(gate);
  expect(await outcomes()).toEqual(["ok", "low-score", "missing"]);
  vi.stubEnv("NODE_ENV", "production");
  expect(() => enableRobotField(gate)).toThrow("production");
});

test("as a checkbox, an is_robot that is not ticked is a person, outside production", async () => {
  const { gate } = testGate();
  enableRobotField(gate, { checkbox: true });
  const bodies = [{}, { captcha_token: "any" }, { is_robot: "" }, { is_robot: "0" }, { is_robot: "on" }];
  const outcomes = await Promise.all(bodies.map((body) => outcome(gate.verify({ body }))));
  expect(outcomes).toEqual(["ok", "ok", "ok", "ok", "low-score"]);
  vi.stubEnv("NODE_ENV", "production");
  expect(await outcome(gate.verify({ body: {} }))).toBe("missing");
});
