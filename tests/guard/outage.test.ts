import { expect, test } from "vitest";
import { createGuard } from "../../src/index.ts";
import { turnstile } from "../../src/providers/index.ts";
import { testGate } from "../support/gates.ts";
import { listen } from "../support/http.ts";

const post = (url, token) =>
  new Request(url, { method: "POST", body: new URLSearchParams({ "cf-turnstile-response": token }) });

async function guardWithVendor(reply) {
  const verifyUrl = await listen(reply);
  return createGuard(
    testGate({ challenge: turnstile({ siteKey: "site", secret: "secret", verifyUrl, failOpen: true }) }).gate,
  );
}

test.each([
  ["is down", () => new Response(null, { status: 500 }), false],
  ["accepts the token", () => Response.json({ success: true, action: "default" }), true],
])(
  "when the vendor %s, a visitor is let in, and only a verified one earns something lasting",
  async (_title, reply, earns) => {
    const guard = await guardWithVendor(reply);
    const route = guard.route({ confirm: true });

    const { verdict, cookie } = await route.check(post("http://app.test/form", "junk"));
    expect([verdict.ok, cookie !== undefined, (await verdict.renew()) !== undefined]).toEqual([true, earns, earns]);

    // The address of the challenge page was fetched while the vendor was up.
    const upGuard = await guardWithVendor(() =>
      Response.json({ success: false, "error-codes": ["invalid-input-response"] }),
    );
    const page = (
      await upGuard.route({ confirm: true }).check(new Request("http://app.test/report"))
    ).response.headers.get("location");
    const { headers } = (await guard.handle(post(`http://app.test${page}`, "junk"))).response;
    expect([headers.get("location"), headers.has("set-cookie")]).toEqual(["/report", earns]);
  },
);
