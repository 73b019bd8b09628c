/** Google's public keys, for v2 only. Any token passes. Refused in production. */
export const RECAPTCHA_TEST_KEYS = {
  siteKey: "6LeIxAcTAAAAAJcZVRqyHh71UMIEGNQ_MXjiZKhI",
  secret: "6LeIxAcTAAAAAGG-vFI1TnRWxMZNFuojJ4WifJWe",
} as const;

const HCAPTCHA_SECRET = "0x0000000000000000000000000000000000000000";

/** hCaptcha's public keys. `safe` and `bot` give the best and the worst score. Refused in production. */
export const HCAPTCHA_TEST_KEYS = {
  pass: { siteKey: "10000000-ffff-ffff-ffff-000000000001", secret: HCAPTCHA_SECRET },
  safe: { siteKey: "20000000-ffff-ffff-ffff-000000000002", secret: HCAPTCHA_SECRET },
  bot: { siteKey: "30000000-ffff-ffff-ffff-000000000003", secret: HCAPTCHA_SECRET },
} as const;

const PASSES = "1x0000000000000000000000000000000AA";
const FAILS = "2x0000000000000000000000000000000AA";

/** Cloudflare's public keys, paired by outcome. Refused in production. */
export const TURNSTILE_TEST_KEYS = {
  pass: { siteKey: "1x00000000000000000000AA", secret: PASSES },
  fail: { siteKey: "2x00000000000000000000AB", secret: FAILS },
  invisiblePass: { siteKey: "1x00000000000000000000BB", secret: PASSES },
  invisibleFail: { siteKey: "2x00000000000000000000BB", secret: FAILS },
  interactive: { siteKey: "3x00000000000000000000FF", secret: PASSES },
  duplicate: { siteKey: "1x00000000000000000000AA", secret: "3x0000000000000000000000000000000AA" },
} as const;

export function isTestKey(key: string): boolean {
  const pairs = [RECAPTCHA_TEST_KEYS, ...Object.values(HCAPTCHA_TEST_KEYS), ...Object.values(TURNSTILE_TEST_KEYS)];
  return pairs.some(({ siteKey, secret }) => key === siteKey || key === secret);
}
