import { PUBLIC_SETTINGS } from "../browser/appearance.ts";
import { CHALLENGE_PATHS, CHALLENGE_SCHEMAS } from "./challenge-paths.ts";
import { file, json, NOT_MODIFIED, object, oneOfWords, type Part, query, text } from "./parts.ts";
import { VENDOR_PATHS, VENDOR_SCHEMAS } from "./vendor-paths.ts";

const get = (tag: string, operationId: string, summary: string, responses: Part, more?: Part): Part => ({
  get: { tags: [tag], operationId, summary, responses, ...more },
});

const SCRIPT = { 200: file("The script.", "text/javascript"), 304: NOT_MODIFIED };
const FOR_SITE = { parameters: query({ sitekey: text("The site key. An unknown one is no HTTP error.") }) };

const APPEARANCE = object(
  Object.fromEntries(PUBLIC_SETTINGS.map((name) => [name, { type: name === "match" ? "integer" : "string" }])),
);
const EMBED_SETTINGS = object(
  { sitekey: text("As it was sent.") },
  { appearance: { ...APPEARANCE, description: "Absent if the site key is unknown." } },
);

const SCRIPT_PATHS = {
  "/embed.js": get(
    "Scripts",
    "getEmbedScript",
    "Get the script that places and styles a site's widgets",
    SCRIPT,
    FOR_SITE,
  ),
  "/embed.json": get(
    "Scripts",
    "getEmbedSettings",
    "Get a site's appearance",
    { 200: json("The settings that anyone may read.", EMBED_SETTINGS), 304: NOT_MODIFIED },
    FOR_SITE,
  ),
  "/recaptcha/api.js": get("Scripts", "getRecaptchaScript", "Get the stand-in for reCAPTCHA's script", SCRIPT),
  "/recaptcha/enterprise.js": get("Scripts", "getEnterpriseScript", "Get the same under its Enterprise name", SCRIPT),
  "/1/api.js": get("Scripts", "getHcaptchaScript", "Get the stand-in for hCaptcha's script", SCRIPT),
  "/turnstile/v0/api.js": get("Scripts", "getTurnstileScript", "Get the stand-in for Turnstile's script", SCRIPT),
};

const OK = { const: "ok" };
const PART = oneOfWords("Whether it answered in time.", ["ok", "unavailable"]);
const NOT_READY = object(
  { status: oneOfWords("`draining` while the server stops.", ["unavailable", "draining"]) },
  { store: PART, database: PART },
);

const OPERATION_PATHS = {
  "/healthz": get("Operations", "getHealth", "Ask whether the process runs", {
    200: json("It does.", object({ status: OK })),
  }),
  "/readyz": get("Operations", "getReadiness", "Ask whether the server can verify", {
    200: json("It can.", object({ status: OK, store: OK, database: OK })),
    503: json("It cannot, or it is stopping.", NOT_READY),
  }),
  "/metrics": get(
    "Operations",
    "getMetrics",
    "Get the metrics",
    {
      200: file("The metrics, in Prometheus's text format.", "text/plain"),
      401: file("The token is missing or wrong.", "text/plain"),
      404: file("The setting `metrics` is false.", "text/plain"),
    },
    { security: [{ metricsToken: [] }, {}] },
  ),
  "/openapi.json": get("Operations", "getOpenApi", "Get this description", {
    200: json("An OpenAPI 3.1 document.", { type: "object", additionalProperties: true }),
    304: NOT_MODIFIED,
  }),
};

/** The OpenAPI description of every route but the console's and the demo's. */
export const openApiDocument = (publicUrl = "/"): Part => ({
  openapi: "3.1.0",
  info: {
    title: "Postern",
    version: "1",
    description:
      "A page gets a challenge and trades its answer for a pass. The site's back end then verifies that pass. Replies may gain fields.",
    license: { name: "MIT", identifier: "MIT" },
  },
  servers: [{ url: publicUrl }],
  security: [],
  tags: [
    { name: "Verification", description: "For a site's back end, in each vendor's format." },
    { name: "Challenges", description: "For the widget, or for a page that does its work." },
    { name: "Scripts", description: "What pages load." },
    { name: "Operations", description: "For whoever runs the server." },
  ],
  paths: { ...VENDOR_PATHS, ...CHALLENGE_PATHS, ...SCRIPT_PATHS, ...OPERATION_PATHS },
  components: {
    schemas: { ...CHALLENGE_SCHEMAS, ...VENDOR_SCHEMAS },
    securitySchemes: {
      metricsToken: {
        type: "http",
        scheme: "bearer",
        description: "The setting `metricsToken`. Without it, only direct requests from the same machine are answered.",
      },
    },
  },
});
