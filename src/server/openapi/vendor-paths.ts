import { ERROR_CODES } from "../vendor/replies.ts";
import { body, json, number, object, oneOfWords, type Part, query, ref, text } from "./parts.ts";

type Fields = Record<string, Part>;

const SCORE = { minimum: 0, maximum: 1 };

const ACCEPTED: Fields = {
  success: { const: true },
  challenge_ts: text("When the challenge was issued.", { format: "date-time" }),
  hostname: text("The host name of the page. Empty if the token names none."),
  score: number("From 0, likely a bot, to 1.", SCORE),
};

const ACCEPTED_EXTRAS: Fields = {
  action: text("What the pass was earned for. Compare it with the action that you expect."),
  cdata: text("What the page gave with its request for the challenge."),
  reason: { ...ref("Reason"), description: "Why it would have been refused, where the site's settings let it in." },
};

function verdict(accepted: Fields, codes: readonly string[]): Part {
  const errors = { type: "array", items: oneOfWords("The vendor's word for the reason.", codes), minItems: 1 };
  const refused = object({ success: { const: false }, "error-codes": errors, reason: ref("Reason") });
  return { oneOf: [object({ ...ACCEPTED, ...accepted }, ACCEPTED_EXTRAS), refused] };
}

export const VENDOR_SCHEMAS: Fields = {
  RecaptchaVerdict: verdict({}, ERROR_CODES.common),
  HcaptchaVerdict: verdict(
    { score: number("The risk: from 0 to 1, likely a bot.", SCORE), sitekey: text("The site key.") },
    ERROR_CODES.hcaptcha,
  ),
  TurnstileVerdict: verdict(
    { "error-codes": { type: "array", items: { type: "string" }, maxItems: 0 } },
    ERROR_CODES.common,
  ),
};

/** A route that takes its parameters in the query or in a body, and that answers 200 whatever it decides. */
function route(name: string, summary: string, reply: Part, required: Fields, optional?: Fields): Part {
  const shared = { tags: ["Verification"], summary, responses: { 200: reply } };
  return {
    post: { ...shared, operationId: name, requestBody: body(object(required, optional)) },
    get: {
      ...shared,
      operationId: `${name}ByQuery`,
      description: "Prefer POST: proxies log query strings.",
      parameters: query(required, optional),
    },
  };
}

const SECRET = text("The site's secret.");
const SITEVERIFY = { secret: SECRET, response: text("The pass that the form sent. It is spent.") };
const EXPECTED = { expected_action: text("Refuses a pass that was earned for another action, as `mismatch`.") };
const VERDICT = "The verdict. A refusal, a mistake in the call and an outage are a 200 too.";

const V1_REPLY = {
  description: VERDICT,
  headers: { "Postern-Reason": { description: "Absent if the answer was right.", schema: ref("Reason") } },
  content: {
    "text/plain": {
      schema: oneOfWords("Two lines.", ["true\nsuccess", ...ERROR_CODES.v1.map((code) => `false\n${code}`)]),
    },
  },
};

const SITE_CONFIG = object(
  { pass: { type: "boolean" } },
  { error: oneOfWords("Why not.", ["bad-request", "invalid-sitekey", "invalid-host", "internal-error"]) },
);

/** The routes that a site's back end calls. */
export const VENDOR_PATHS: Fields = {
  "/recaptcha/api/siteverify": route(
    "verifyRecaptcha",
    "Verify a pass, as reCAPTCHA does",
    json(VERDICT, ref("RecaptchaVerdict")),
    SITEVERIFY,
    EXPECTED,
  ),
  "/siteverify": route(
    "verifyHcaptcha",
    "Verify a pass, as hCaptcha does",
    json(VERDICT, ref("HcaptchaVerdict")),
    SITEVERIFY,
    {
      ...EXPECTED,
      sitekey: text("The site that the secret must belong to."),
    },
  ),
  "/turnstile/v0/siteverify": route(
    "verifyTurnstile",
    "Verify a pass, as Turnstile does",
    json(VERDICT, ref("TurnstileVerdict")),
    SITEVERIFY,
    { ...EXPECTED, idempotency_key: text("Lets a pass that was accepted with this key be accepted again.") },
  ),
  "/recaptcha/api/verify": route(
    "verifyRecaptchaV1",
    "Verify a typed answer or a pass, as reCAPTCHA version 1 did",
    V1_REPLY,
    { privatekey: SECRET, challenge: text("A challenge's token, or a pass.") },
    { response: text("The visitor's answer."), remoteip: text("The visitor's address, for rate limits.") },
  ),
  "/checksiteconfig": route(
    "checkSiteConfig",
    "Test a site key, as hCaptcha does",
    json("Whether the key is known, and allowed on the host.", SITE_CONFIG),
    { sitekey: text("The site key.") },
    { host: text("A page's host name.") },
  ),
};
