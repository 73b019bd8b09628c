import { expect, test } from "vitest";
import { startServer } from "../support/server.ts";

test.each(["/recaptcha/api/siteverify", "/siteverify", "/turnstile/v0/siteverify"])(
  "%s refuses a pass for another action than expected_action",
  async (path) => {
    const server = await startServer();
    const site = await server.addSite({ challenge: "question" });
    const sent = { secret: site.secret, response: await site.pass({ action: "comment" }), idempotency_key: "key" };
    async function verify(action) {
      const body = new URLSearchParams({ ...sent, expected_action: action });
      const { success, reason } = await (await fetch(server.url + path, { method: "POST", body })).json();
      return success || reason;
    }
    const outcomes = [await verify("login"), await verify("<>"), await verify("comment"), await verify("login")];
    expect(outcomes).toEqual(["mismatch", "invalid", true, "mismatch"]);
  },
);
