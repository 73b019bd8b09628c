import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { clock } from "../examples/graphics/clock-challenge.js";
import { answerFor } from "../src/testing/index.ts";
import { outcome, testGate } from "./support/gates.ts";

test("the example's own challenge is drawn, served again unchanged, and judged", async () => {
  const { gate } = testGate({ challenge: clock });
  const challenge = await gate.issue();
  const png = Buffer.from(challenge.image.split(",")[1], "base64");
  expect(PNG.sync.read(png).width).toBe(160);
  const again = await gate.fetch(new Request(`http://app.test/captcha/media/${challenge.token}`));
  expect(Buffer.from(await again.arrayBuffer())).toEqual(png);
  expect(await outcome(gate.verify({ ...challenge, answer: await answerFor(gate, challenge) }))).toBe("ok");
  expect(await outcome(gate.verify({ ...(await gate.issue()), answer: "4:31" }))).toBe("wrong");
});
