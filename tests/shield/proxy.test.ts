import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { many } from "../server/processes.ts";
import { makeCertificate } from "../support/certificate.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { tempFolder } from "../support/run.ts";
import { ask, earnCookie, PAGE } from "./client.ts";
import { proxiedApp, serveNode, startShield } from "./sites.ts";

const OPEN = "rules: [{ name: open, action: allow, path: /open/* }]";
const HANDSHAKE = { connection: "Upgrade", upgrade: "websocket" };

test("a forged original address opens nothing, and the check is not served", async () => {
  const { url, seen } = await proxiedApp({ variables: { POSTERN_TRUST_PROXY: "loopback" } });
  for (const name of ["x-forwarded-uri", "x-original-uri", "x-original-url"]) {
    expect((await ask(url, "/admin", { headers: { [name]: "/.well-known/a" } })).status).toBe(403);
  }
  expect((await ask(url, "/.postern/check", { headers: { "x-forwarded-uri": "/robots.txt" } })).status).toBe(404);
  expect((await ask(url, "/.postern/../admin", { headers: { cookie: await earnCookie(url) } })).status).toBe(404);
  expect(seen).toEqual([]);
});

test("the app gets the request as it was sent, with true headers about the client and the verdict", async () => {
  const name = Buffer.from("naïve").toString("latin1");
  const reply = (_req, res) =>
    res
      .writeHead(418, { "set-cookie": ["a=1", "b=2"], "x-name": name, connection: "x-private", "x-private": "1" })
      .end(Buffer.from("tea"));
  const { url, seen } = await proxiedApp({ routes: { "/a/../b": reply } });
  const cookie = await earnCookie(url);
  const forged = {
    ...{ "x-forwarded-for": "10.9.9.9", "x-forwarded-proto": "https", "x-forwarded-host": "evil.test", x_real_ip: "1" },
    ...{
      forwarded: "for=1.1.1.1",
      "x-original-url": "/admin",
      x_postern_rule: "x",
      "x-postern-status": "x",
      proxy: "x",
    },
    ...{ connection: "x-postern-status, x-forwarded-for, x-hop", "x-hop": "1" },
  };
  const { status, headers, text } = await ask(url, "/a/../b?q=%2F", {
    headers: { ...forged, cookie, host: "shop.test", "x-name": name },
  });
  expect([status, text, headers["set-cookie"], headers["x-name"], headers["x-private"]]).toEqual([
    418,
    "tea",
    ["a=1", "b=2"],
    name,
    undefined,
  ]);
  expect(seen[0].url).toBe("/a/../b?q=%2F");
  expect(seen[0].headers).toEqual({
    ...{ host: "shop.test", connection: "keep-alive", cookie, "x-name": name },
    ...{
      "x-forwarded-for": "127.0.0.1",
      "x-real-ip": "127.0.0.1",
      "x-forwarded-host": "shop.test",
      "x-forwarded-proto": "http",
    },
    ...{ "x-postern-rule": "default", "x-postern-status": "passed", "x-postern-score": "0.9" },
  });
  expect((await ask(url, "/a/../b", { headers: { cookie }, method: "HEAD" })).status).toBe(418);
});

test("nothing in a request chooses the upstream", async () => {
  let reached = 0;
  const other = new URL((await serveNode((_req, res) => res.end(String(++reached)))).url).host;
  const { url, seen } = await proxiedApp();
  const headers = { cookie: await earnCookie(url), host: other, "x-forwarded-host": other };
  for (const path of [`http://${other}/a`, `//${other}/a`, `/@${other}/a`]) await ask(url, path, { headers });
  await expect(ask(url, other, { method: "CONNECT", headers })).rejects.toThrow("socket hang up");
  expect([reached, seen.map((each) => each.url)]).toEqual([0, ["/a", `//${other}/a`, `/@${other}/a`]]);
});

test("an upload and its echo stream at the same time, whole", async () => {
  const { url } = await proxiedApp({ section: OPEN, routes: { "/open/echo": (req, res) => req.pipe(res) } });
  const [part, sent, received] = [randomBytes(2 ** 20), createHash("sha256"), createHash("sha256")];
  const upload = request(`${url}/open/echo`, { method: "PUT", headers: { expect: "100-continue" } });
  await once(upload, "continue");
  upload.write("first");
  sent.update("first");
  const [reply] = await once(upload, "response");
  const ended = once(
    reply.on("data", (chunk) => received.update(chunk)),
    "end",
  );
  for (let count = 0; count < 20; count++) {
    sent.update(part);
    if (!upload.write(part)) await once(upload, "drain");
  }
  upload.end();
  await ended;
  expect(received.digest("hex")).toBe(sent.digest("hex"));
});

test("events arrive one by one, past the timeout, and the app learns when the client leaves", async () => {
  let stream = null;
  const events = (_req, res) => {
    stream = res.writeHead(200, { "content-type": "text/event-stream" });
    res.flushHeaders();
  };
  const { url } = await proxiedApp({ section: `${OPEN}\ntimeout: 1`, routes: { "/open/events": events } });
  const [reply] = await once(request(`${url}/open/events`).end(), "response");
  for (const [delay, event] of [
    [0, "data: 1\n\n"],
    [2200, "data: 2\n\n"],
  ]) {
    setTimeout(() => stream.write(event), delay);
    expect(String((await once(reply, "data"))[0])).toBe(event);
  }
  reply.destroy();
  await once(stream, "close");
});

test("a WebSocket needs a pass, and no other upgrade becomes a tunnel", async () => {
  const { url, app, seen, stop } = await proxiedApp({ section: OPEN });
  app.server.on("upgrade", (req, socket) => {
    if (req.url === "/closed") return socket.end("HTTP/1.1 401 No\r\nContent-Length: 2\r\n\r\nno");
    socket.write(
      `HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nX-Saw: ${req.headers["x-postern-status"]}\r\n\r\n`,
    );
    socket.on("error", () => {}).pipe(socket);
  });
  expect((await ask(url, "/socket", { headers: HANDSHAKE })).status).toBe(403);
  const headers = { ...HANDSHAKE, cookie: await earnCookie(url) };
  expect(await ask(url, "/closed", { headers })).toMatchObject({ status: 401, text: "no" });
  const [reply, socket] = await once(request(`${url}/socket`, { headers }).end(), "upgrade");
  socket.write("ping");
  expect([reply.headers["x-saw"], String((await once(socket, "data"))[0])]).toEqual(["passed", "ping"]);

  const h2c = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAMAAABk" };
  expect((await ask(url, "/open/a", { headers: h2c, body: "hello" })).status).toBe(200);
  expect([seen[0].body, seen[0].headers.upgrade]).toEqual(["hello", undefined]);
  expect((await Promise.all([stop(), once(socket, "close")]))[0]).toBe(0);
});

test("a refused request's body is never taken for another request", async () => {
  const { url, seen } = await proxiedApp({ section: OPEN });
  const inner = "GET /admin HTTP/1.1\r\nHost: a\r\n\r\n";
  const socket = connect(new URL(url).port, "127.0.0.1");
  for (const path of ["/closed", "/open/a"]) {
    socket.write(
      `GET ${path} HTTP/1.1\r\nHost: a\r\nConnection: content-length\r\nContent-Length: ${inner.length}\r\n\r\n${inner}`,
    );
  }
  socket.write("GET /open/b HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n");
  expect((await socket.toArray()).join("").match(/(?<=HTTP\/1\.1 )\d+/g)).toEqual(["403", "200", "200"]);
  expect(seen.map((each) => [each.url, each.body]).sort()).toEqual([
    ["/open/a", inner],
    ["/open/b", ""],
  ]);
});

test("a slow app gives a 504, one that breaks off a cut reply, and one that is down a 502", async () => {
  const breaksOff = (_req, res) => res.write("part", () => res.destroy());
  const routes = { "/open/slow": () => {}, "/open/cut": breaksOff };
  const { url, app, output } = await proxiedApp({ section: `${OPEN}\ntimeout: 1`, routes });
  const slow = await Promise.all([ask(url, "/open/slow"), ask(url, "/open/slow", { body: "text" })]);
  expect(slow.map(({ status }) => status)).toEqual([504, 504]);
  await expect(ask(url, "/open/cut")).rejects.toThrow("aborted");
  app.server.close().closeAllConnections();
  for (const options of [{}, { body: "text" }, { headers: HANDSHAKE }]) {
    expect((await ask(url, "/open/a?key=hush", options)).status).toBe(502);
  }
  expect(output()).toMatch(/the upstream was too slow.*the upstream failed/s);
  expect(output()).not.toContain("hush");
  await once(app.server.listen(new URL(app.url).port, "127.0.0.1"), "listening");
  expect((await ask(url, "/open/a")).status).toBe(200);
});

test("a previewer gets a page's tags and picture only, and the app is asked 30 times a minute at most", async () => {
  const head = `<title>A &amp; B</title><meta content='Say "hi"' property=og:title><meta name="csrf" content="hush">
    <meta property="og:image" content="/card.png?a=1&amp;b=2"><script>hush</script>`;
  const page = (_req, res) => res.writeHead(200, { "content-type": "text/html" }).end(`<head>${head}</head><body>hush`);
  const preview = "preview: { title: 'A <site>', image: 'https://shop.test/site.png' }";
  const { url, seen } = await proxiedApp({
    section: `presets: previews\n${preview}`,
    routes: { "/post": page, "/card.png": (_req, res) => res.end("PNG") },
  });
  const headers = { "user-agent": "Slackbot-LinkExpanding 1.0", cookie: "session=1", authorization: "Basic YTpi" };
  const status = async (path, sent = headers) => (await ask(url, path, { headers: sent })).status;
  expect(await status("/card.png?a=1&b=2")).toBe(403);
  expect((await ask(url, "/post", { headers })).text).toBe(
    '<!doctype html>\n<html><head><meta charset="utf-8">\n<title>A &amp; B</title>\n' +
      '<meta property="og:title" content="Say &quot;hi&quot;">\n' +
      '<meta property="og:image" content="/card.png?a=1&amp;b=2">\n</head></html>\n',
  );
  expect([seen[1].headers.cookie, seen[1].headers.authorization]).toEqual([undefined, undefined]);
  await many(60, (index) => status(`/post?${index % 50}`));
  expect(seen).toHaveLength(30);
  expect(seen[0].headers["x-forwarded-for"]).toBe("0.0.0.0");
  expect([await status("/card.png?a=1&b=2"), await status("/post"), await status("/post", {})]).toEqual([
    200, 200, 403,
  ]);

  expect((await ask(url, "/post", { headers: PAGE })).text).toContain(
    '<meta property="og:title" content="A &lt;site&gt;">',
  );
  expect(await status("/site.png", {})).toBe(200);
});

test("a browser inside a chat app gets the challenge, although its user agent names a previewer", async () => {
  const { url } = await proxiedApp({ section: "presets: previews" });
  const inApp = { ...PAGE, "user-agent": "Mozilla/5.0 (iPhone) Mobile/15E148 [Pinterest/iOS]" };
  for (const sign of [{ "sec-fetch-dest": "document" }, { "upgrade-insecure-requests": "1" }]) {
    expect((await ask(url, "/post", { headers: { ...inApp, ...sign } })).text).toContain("<postern-captcha");
  }
});

describeWith(findProgram("openssl"), "openssl", "an app on HTTPS", () => {
  test("is checked against its own address, not the client's Host", async () => {
    const statuses = [];
    for (const names of ["IP:127.0.0.1", "DNS:shop.test"]) {
      const folder = tempFolder();
      const { certificate } = await makeCertificate(folder, names);
      const keys = { cert: readFileSync(certificate), key: readFileSync(join(folder, "privkey.pem")) };
      const app = createTlsServer(keys, (_req, res) => res.end()).listen(0, "127.0.0.1");
      await once(app, "listening");
      onTestFinished(() => void app.close().closeAllConnections());
      const variables = {
        NODE_EXTRA_CA_CERTS: certificate,
        POSTERN_UPSTREAM: `https://127.0.0.1:${app.address().port}`,
      };
      const { url } = await startShield({ variables });
      statuses.push((await ask(url, "/robots.txt", { headers: { host: "shop.test" } })).status);
    }
    expect(statuses).toEqual([200, 502]);
  });
});
