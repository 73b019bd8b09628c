import { noFields } from "../../src/core/fields.ts";
import { listen } from "./http.ts";

export const KEYS = { siteKey: "the-site-key", secret: "the-vendor-secret" };

/**
 * A vendor on loopback. It gives its replies in turn and repeats the last: an object is sent as JSON, text as it
 * is, and a function makes the Response. `options` points a provider at it.
 */
export async function mockVendor(...replies) {
  const calls = [];
  const url = await listen(async (request, { incoming }) => {
    const body = await request.text();
    const call = {
      url: new URL(request.url),
      method: request.method,
      type: request.headers.get("content-type"),
      port: incoming.socket.remotePort,
      body,
      form: Object.fromEntries(new URLSearchParams(body)),
    };
    const reply = replies[Math.min(calls.push(call), replies.length) - 1];
    if (typeof reply === "function") return reply(call, incoming);
    return typeof reply === "string" ? new Response(reply) : Response.json(reply);
  });
  return { url, calls, options: { ...KEYS, verifyUrl: `${url}/verify`, scriptUrl: `${url}/api.js` } };
}

export const withStatus =
  (status, body = "<html>Sorry</html>") =>
  () =>
    typeof body === "string" ? new Response(body, { status }) : Response.json(body, { status });

export const hang = () => new Promise(() => {});

export const refusal = (...codes) => ({ success: false, "error-codes": codes });

export const query = (more = {}) => ({
  token: "a-token",
  answer: "two words",
  fields: noFields,
  action: "default",
  client: {},
  ...more,
});

/** Verifies one token against one reply. Gives the result with `outcome`, which is `ok` or the reason, and `calls`. */
export async function verifyWith(factory, reply, options = {}, asked = {}) {
  const vendor = await mockVendor(reply);
  const result = await factory({ ...vendor.options, ...options }).verify(query(asked));
  return { ...result, outcome: result.reason ?? "ok", calls: vendor.calls };
}

/**
 * A stand-in for a vendor's script, with its API at `path`. `execute` is the body of that function; it can call
 * `solve()`, and reach the render parameters as `params`. Tokens are `token-<action>-<count>`.
 */
export const vendorScript = (path, field, execute = "return solve()") => `{
  let params, input, count = 0, solved = false;
  const api = {
    render(slot, given) {
      params = window.params = given;
      input = slot.appendChild(Object.assign(document.createElement("textarea"), { name: "${field}", hidden: true }));
      return 0;
    },
    reset() { solved = false; input.value = ""; },
    execute(id, options) {
      const solve = window.solve = async () => {
        if (!solved) count++;
        const token = "token-" + ((options ?? params).action ?? "none") + "-" + count;
        if (input) { solved = true; input.value = token; params.callback(token); }
        return token;
      };
      window.executions = (window.executions ?? 0) + 1;
      ${execute};
    },
  };
  Object.assign(window, ${JSON.stringify(path.split("."))}.reduceRight((inner, key) => ({ [key]: inner }), api));
}`;
