import { expect, test } from "vitest";
import { KEYS, verifyWith } from "../../tests/support/vendors.ts";
import { hcaptcha } from "./index.ts";

test.each([
  [undefined, undefined, undefined, "ok"],
  [0, undefined, 1, "ok"],
  [1, undefined, 0, "low-score"],
  [0.9, 0.1, 0.1, "ok"],
  [0.3, 0.8, 0.7, "low-score"],
])("a risk of %s, at the threshold %s, scores %s and is %s", async (risk, threshold, score, outcome) => {
  const result = await verifyWith(hcaptcha, { success: true, credit: false, score: risk }, { threshold });
  expect(result).toMatchObject({ score, outcome, calls: [{ form: { sitekey: KEYS.siteKey } }] });
});
