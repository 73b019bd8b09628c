import { createHash } from "node:crypto";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { testGate } from "../support/gates.ts";

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

export function multipart(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

/** The Cookie header that a reply's cookies make, in order of name. */
export const cookiesOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .sort()
    .join("; ");

/** `{ comment, file }` of a Request's or Response's body. */
export async function describeBody(message) {
  const type = message.headers.get("content-type") ?? "";
  if (type.includes("json")) return { comment: (await message.json()).comment };
  if (!type.includes("form")) return {};
  const { comment, file } = Object.fromEntries(await message.formData());
  return { comment, file: file && sha256(await file.arrayBuffer().then(Buffer.from)) };
}

/** Sends a target or a header that fetch would tidy. */
export const rawRequest = (origin, options, body = undefined) =>
  new Promise((resolve, reject) => {
    const done = async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, text: await text(reply) });
    request(origin, options, done).on("error", reject).end(body);
  });

/** Runs a Node server on loopback until the test ends. Gives its origin. */
export async function serveNode(server) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** A client for one origin. Each reply is `{ status, headers, text, json }`, and redirects are not followed. */
export function clientFor(url) {
  async function send(path, init) {
    const reply = await fetch(url + path, { redirect: "manual", ...init });
    const { status, headers } = reply;
    const text = await reply.text();
    return { status, headers, text, json: headers.get("content-type")?.includes("json") ? JSON.parse(text) : {} };
  }
  return {
    url,
    send,
    get: (path, headers) => send(path, { headers }),
    post: (path, fields, headers) => send(path, { method: "POST", headers, body: new URLSearchParams(fields) }),
    json: (path, body) =>
      send(path, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) }),
  };
}

/** Starts a subject with a fresh gate. `solved()` gives the fields of a rightly answered challenge. */
export async function openSite(subject, { gate: gateOptions, options = {}, routes = { "/submit": [{}] } } = {}) {
  const { gate, events } = testGate(gateOptions);
  const url = await subject.start({ gate, options, routes });
  const solved = async (issue) => ({ captcha_token: (await gate.issue(issue)).token, captcha_answer: "sesame" });
  return { ...clientFor(url), events, solved };
}
