import { REASONS } from "../../core/verdict.ts";
import {
  body,
  file,
  inPath,
  json,
  NOT_MODIFIED,
  number,
  object,
  oneOfWords,
  type Part,
  query,
  ref,
  text,
} from "./parts.ts";

const TEXTS = { type: "object", additionalProperties: { type: "string" } };
const FLAG = { type: "boolean" };
const WHOLE = { type: "integer" };
const EXPIRES_IN = number("Seconds for which it can be spent.");

export const CHALLENGE_SCHEMAS: Record<string, Part> = {
  Reason: oneOfWords("Why a visitor was refused.", REASONS),
  Refusal: object(
    { ok: { const: false }, reason: ref("Reason"), message: text("Can be shown to the visitor.") },
    { retryAfter: number("Seconds until another try can succeed.") },
  ),
  Pass: object({
    ok: { const: true },
    pass: text("A single-use token, for the site's back end to verify."),
    expiresIn: EXPIRES_IN,
  }),
  Challenge: {
    description: "A kind may add further fields, which its view in the widget reads.",
    additionalProperties: true,
    ...object(
      {
        token: text("Goes back with the answer."),
        kind: text("Such as `work`, `image` or `question`."),
        expiresIn: EXPIRES_IN,
        prompt: text("The instruction or the question."),
        alternatives: { type: "array", items: { type: "string" }, description: "The other kinds on offer." },
      },
      {
        alternativeLabels: { ...TEXTS, description: "The text of the buttons for some alternatives, by kind." },
        presentation: object(
          {},
          { view: text("The widget's view."), height: WHOLE, background: FLAG, waits: FLAG, inForm: FLAG },
        ),
        wait: number("Seconds before an answer counts."),
        image: text("The picture, as a data URI or a path."),
        audio: text("The path of the sound."),
        lang: text("The language of a question."),
        work: object(
          {
            algorithm: oneOfWords("The hash.", ["sha256", "argon2id"]),
            puzzles: WHOLE,
            bits: WHOLE,
            seed: text("Goes into each hash."),
          },
          { memory: number("KiB, for Argon2id.") },
        ),
      },
    ),
  },
};

const SITE = { sitekey: text("The site key.") };
const LOCALE = { locale: text("A language tag, for prompts and messages.") };
const TOKEN = text("A challenge's token.");

const refusal = (description: string): Part => json(description, ref("Refusal"));

/** What any route of one site can answer. */
const REFUSALS = {
  400: refusal("The site key is missing or unknown, or the request cannot be judged."),
  403: refusal("The page that `Origin` or `Referer` names is not on one of the site's host names."),
  429: {
    ...refusal("The client is over a rate limit."),
    headers: { "Retry-After": { description: "Seconds.", required: true, schema: WHOLE } },
  },
  503: refusal("The store or the database does not answer."),
};
const POST_REFUSALS = { ...REFUSALS, 413: refusal("The body is larger than 16 KB.") };

const issue = {
  tags: ["Challenges"],
  summary: "Get a challenge",
  parameters: query(SITE, {
    action: text("What the challenge is for, such as `login`.", { default: "default", maxLength: 100 }),
    kind: text("One of the alternatives of an earlier challenge."),
    ...LOCALE,
    theme: oneOfWords("The page's colour scheme.", ["light", "dark"]),
    inline: { type: "boolean", default: true, description: "With false, `image` is a path instead of a data URI." },
    cdata: text("Comes back when the pass is verified.", { pattern: "^[\\w-]{1,255}$" }),
  }),
};
const ISSUED = json("A new challenge.", ref("Challenge"));
const MEDIA_TYPES = ["image/png", "image/jpeg", "audio/wav"];

/** The routes that the widget calls. */
export const CHALLENGE_PATHS: Record<string, Part> = {
  "/captcha": {
    get: { ...issue, operationId: "getChallenge", responses: { 200: ISSUED, ...REFUSALS } },
    post: { ...issue, operationId: "postChallenge", responses: { 200: ISSUED, ...POST_REFUSALS } },
  },
  "/captcha/solve": {
    post: {
      tags: ["Challenges"],
      operationId: "solve",
      summary: "Trade an answer for a pass",
      description: "A wrong answer spends the token too.",
      parameters: query(SITE, LOCALE),
      requestBody: body(object({ token: TOKEN, answer: text("The answer.", { maxLength: 1024 }) })),
      responses: { 200: json("The answer was judged.", { oneOf: [ref("Pass"), ref("Refusal")] }), ...POST_REFUSALS },
    },
  },
  "/captcha/status": {
    post: {
      tags: ["Challenges"],
      operationId: "tokenStatus",
      summary: "Ask whether a token can still be spent",
      description: "It spends nothing, so it is no way to verify a pass.",
      parameters: query(SITE, LOCALE),
      requestBody: body(object({ token: text("A pass, or a challenge's token.") })),
      responses: {
        200: json("The token's state.", {
          oneOf: [object({ ok: { const: true }, expiresIn: EXPIRES_IN }), ref("Refusal")],
        }),
        ...POST_REFUSALS,
      },
    },
  },
  "/captcha/media/{token}": {
    get: {
      tags: ["Challenges"],
      operationId: "getMedia",
      summary: "Get a challenge's picture or sound",
      parameters: [inPath("token", TOKEN), ...query(SITE)],
      responses: {
        200: file("The same bytes at every call.", ...MEDIA_TYPES),
        206: file("The bytes that `Range` names.", ...MEDIA_TYPES),
        ...REFUSALS,
        404: refusal("The token is invalid, or its kind has no picture or sound."),
        410: refusal("The token has expired."),
        416: { description: "`Range` begins past the end." },
      },
    },
  },
  "/captcha/strings": {
    get: {
      tags: ["Scripts"],
      operationId: "getStrings",
      summary: "Get the widget's text in one language",
      parameters: query({}, LOCALE),
      responses: {
        200: json(
          "The text in the nearest language that there is.",
          object({ lang: text("Its tag."), dir: oneOfWords("Its direction.", ["ltr", "rtl"]), strings: TEXTS }),
        ),
      },
    },
  },
  "/captcha/{file}": {
    get: {
      tags: ["Scripts"],
      operationId: "getWidgetFile",
      summary: "Get the widget, or a file that it loads",
      parameters: [inPath("file", text("Such as `widget.js`.", { pattern: "^[\\w/-]+\\.(js|css)$" }))],
      responses: {
        200: file("The file.", "text/javascript", "text/css"),
        304: NOT_MODIFIED,
        404: refusal("There is no such file."),
      },
    },
  },
};
