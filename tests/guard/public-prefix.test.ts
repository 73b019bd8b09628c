import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import express from "express";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { postern as forExpress } from "../../src/adapters/express.ts";
import { postern as forNext } from "../../src/adapters/next.ts";
import { serveNode } from "../adapters/client.ts";
import { startNext } from "../adapters/next-app.ts";
import { testGate, word } from "../support/gates.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { freePort, start, tempFolder } from "../support/run.ts";

const drawn = { ...word(), image: () => ({ type: "image/png", bytes: new Uint8Array(1) }) };
const newGate = () => testGate({ publicPrefix: "/shop", challenge: drawn }).gate;

/** Follows a guarded page's redirect as a browser would, and fetches every address that Postern wrote on the way. */
async function expectWholeJourney(origin, report) {
  const page = await fetch(origin + report, { headers: { accept: "text/html" } });
  const html = await page.text();
  const addresses = [...html.matchAll(/(?:src|href|endpoint)="([^"]+)"/g)].map(([, address]) => address);
  expect(addresses).toEqual(
    expect.arrayContaining(["/shop/captcha/widget.js", "/shop/captcha/page.css", "/shop/captcha"]),
  );
  for (const address of addresses) expect((await fetch(origin + address)).status, address).toBe(200);

  const { token } = await (await fetch(`${origin}/shop/captcha`)).json();
  const solve = { method: "POST", body: JSON.stringify({ token, answer: "sesame" }) };
  const { pass } = await (await fetch(`${origin}/shop/captcha/solve`, solve)).json();
  const back = await fetch(page.url, {
    method: "POST",
    body: new URLSearchParams({ captcha_token: pass }),
    redirect: "manual",
  });
  expect(back.headers.get("location")).toBe(report);
  const cookie = back.headers.get("set-cookie");
  expect(cookie).toContain("; Path=/shop;");
  expect(await (await fetch(origin + report, { headers: { cookie: cookie.split(";")[0] } })).text()).toBe("The report");
}

const nginx = findProgram("nginx", "/usr/sbin/nginx");

describeWith(nginx, "nginx", "behind a proxy that strips /shop", () => {
  test("every address that Postern writes leads somewhere", async () => {
    const captcha = forExpress(newGate());
    const app = express()
      .use(captcha)
      .get("/report", captcha.protect({ confirm: true }), (_req, res) => res.send("The report"));
    const [upstream, port, folder] = [await serveNode(createServer(app)), await freePort(), tempFolder()];
    const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (name) => `${name}_temp_path ${folder};`,
    );
    const site = `server { listen 127.0.0.1:${port}; location /shop/ { proxy_pass ${upstream}/; proxy_redirect off; } }`;
    const config = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join("")} ${site} }`;
    writeFileSync(join(folder, "nginx.conf"), config);
    const proxy = start(nginx, ["-e", "stderr", "-c", join(folder, "nginx.conf")]);
    onTestFinished(() => proxy.stop());
    await proxy.until(() => fetch(`http://127.0.0.1:${port}/shop/`));
    await expectWholeJourney(`http://127.0.0.1:${port}`, "/shop/report?year=2030");
  });
});

describe("in Next.js with basePath and trailingSlash", () => {
  const next = {};
  beforeAll(async () => void Object.assign(next, await startNext({ basePath: "/shop", trailingSlash: true })), 600_000);
  afterAll(() => next.stop?.());

  test("every address that Postern writes leads somewhere", async () => {
    const captcha = forNext(newGate());
    const report = captcha.protect({ confirm: true }, () => new Response("The report"));
    globalThis.routeOf = ({ nextUrl, method }) => (nextUrl.pathname === "/report/" ? report : captcha.handlers[method]);
    await expectWholeJourney(next.url, "/shop/report/?year=2030");
  });
});

test.each(["shop", "//evil.test", "/shop/../x", '/a"b', "https://example.com/shop"])(
  "%s is no publicPrefix",
  (publicPrefix) => {
    expect(() => testGate({ publicPrefix })).toThrow('"publicPrefix"');
  },
);
