import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { recipe } from "../support/recipes.ts";
import { contactFormTests } from "./contact-form.ts";
import { buildExample, installExample, serverStarter } from "./example-apps.ts";

const startServer = serverStarter();
let origin = "";

beforeAll(async () => {
  const folder = await installExample("react-router");
  await buildExample(folder);
  origin = await startServer(folder, ["node_modules/.bin/react-router-serve", "build/server/index.js"]);
}, 600_000);

contactFormTests("the React Router example", {
  origin: () => origin,
  refused: ["/?index", "/?index=", "/?a&%69ndex", "/x/..?index", "/_root.data?index", "/.data?index"],
  // Without `?index` the post goes to the root route, which has no action.
  others: { "/": 405, "/_root.data": 405, "/;a?index": 404 },
});

test.each([
  ["captcha.server.js", "createGuard(createGate({ trustProxy"],
  ["captcha-routes.js", "export const loader"],
  ["contact.jsx", "actionData"],
])("the recipe in the docs has the %s that these tests run", (file, text) => {
  expect(recipe("docs/frameworks.md", text)).toBe(readFileSync(`examples/react-router/app/${file}`, "utf8"));
});
