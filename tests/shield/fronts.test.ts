import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { describeBrowser } from "../support/browser.ts";
import { describeWith } from "../support/programs.ts";
import { ask, earnCookie, FORM, PAGE } from "./client.ts";
import { FRONTS } from "./fronts.ts";

const RULES = "rules: [{ action: deny, path: /admin }, { name: office, action: allow, network: 192.0.2.0/24 }]";

for (const { name, program, open } of FRONTS) {
  describeWith(program, name, `through ${name}`, () => {
    test("a script without a pass never reaches the app", async () => {
      const { url, seen, stop } = await open({ section: RULES });
      const forged = {
        ...{ "x-forwarded-uri": "/robots.txt", "x-original-uri": "/robots.txt", "x-forwarded-method": "GET" },
        ...{ "x-forwarded-for": "192.0.2.1", "x-real-ip": "192.0.2.1", "x-postern-status": "passed" },
      };
      const paths = ["/", "/a?/robots.txt", "/.well-known/../a", "/.well-known/%2e%2e/a", "//a", "/.postern/../a"];
      for (const path of [...paths, "/.postern/check", "/.postern/refusal", "/a/../.postern/gate/widget.js"]) {
        for (const more of [{}, PAGE, { connection: "upgrade", upgrade: "websocket" }]) {
          await ask(url, path, { headers: { ...forged, ...more } });
        }
      }
      expect((await ask(url, "/robots.txt", { headers: { ...forged, ...FORM }, body: "a=1" })).status).toBe(403);
      const { status, headers } = await ask(url, "/a.css");
      expect([status, headers["content-type"], headers["cache-control"]]).toEqual([
        403,
        "text/plain; charset=utf-8",
        "no-store",
      ]);
      const cookie = await earnCookie(url);
      expect((await ask(url, "/admin", { headers: { ...PAGE, cookie } })).text).toContain(
        "does not allow this request",
      );
      await stop();
      await ask(url, "/robots.txt").catch(() => {});
      expect(seen).toEqual([]);
    });

    test("the app gets the verdict and the body, and the browser its renewed pass", async () => {
      const { url, seen } = await open({ section: "ttl: 6" });
      const forged = { "x-postern-status": "forged", "x-postern-score": "1", x_postern_rule: "forged" };
      const told = () => Object.entries(seen.at(-1).headers).filter(([header]) => /postern/.test(header));
      expect((await ask(url, "/robots.txt", { headers: forged })).headers["set-cookie"]).toBeUndefined();
      expect(Object.fromEntries(told())).toEqual({
        "x-postern-rule": "robots",
        "x-postern-status": "allowed",
        "x-postern-score": "none",
      });
      const headers = { ...PAGE, ...FORM, ...forged, cookie: await earnCookie(url) };
      await ask(url, "/comment", { headers, body: "text=hello" });
      expect([seen[1].body, seen[1].headers["x-postern-status"]]).toEqual(["text=hello", "passed"]);
      await expect.poll(async () => (await ask(url, "/", { headers })).cookie).toMatch(/^postern_shield1=/);
    });

    test("a WebSocket with a pass reaches the app, and no other upgrade does", async () => {
      const { url, app, seen } = await open();
      app.server.on("upgrade", (_req, socket) => {
        socket.on("error", () => {}).end("HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n");
      });
      const headers = { connection: "Upgrade", upgrade: "websocket", cookie: await earnCookie(url) };
      const sent = request(`${url}/socket`, { headers }).end();
      const [reply] = await Promise.race([once(sent, "upgrade"), once(sent, "response")]);
      reply.socket.destroy();
      expect(reply.statusCode).toBe(101);
      expect((await ask(url, "/robots.txt", { headers: { ...headers, upgrade: "h2c" } })).status).toBe(200);
      expect(seen.map((each) => each.headers.upgrade)).toEqual([undefined]);
    });
  });
}

describeBrowser("a browser", (newPage) => {
  for (const { name, program, open } of FRONTS) {
    describeWith(program, name, `through ${name}`, () => {
      test("arrives where it was going, and loses no form to an expired pass", async () => {
        const [{ url, seen }, page] = [await open(), await newPage()];
        const posts = () => seen.filter(({ method }) => method === "POST");
        await page.goto(`${url}/docs/a%20b?x=1&y=%2F#part-2`);
        await page.locator("#app").waitFor();
        expect(page.url()).toBe(`${url}/docs/a%20b?x=1&y=%2F#part-2`);

        await page.locator("textarea").fill("Two\nlines, é");
        await page.context().clearCookies();
        await page.getByRole("button", { name: "Send" }).click();
        await expect
          .poll(() => posts()[0])
          .toMatchObject({ url: "/comment", body: "submit=x&text=Two%0D%0Alines%2C+%C3%A9" });

        const file = { name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("the file's text") };
        await page.locator("[type=file]").setInputFiles(file);
        await page.context().clearCookies();
        await page.getByRole("button", { name: "Upload" }).click();
        await expect.poll(() => posts()[1]?.body).toContain("the file's text");
        expect(posts()).toHaveLength(2);
      });
    });
  }
});
