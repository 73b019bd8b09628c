import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { ask } from "./client.ts";
import { proxiedApp } from "./sites.ts";

const open = (routes, section = "") => proxiedApp({ section: `rules: [{ action: allow }]\n${section}`, routes });
const get = (path) => `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`;
const statusesOf = async (socket) => (await socket.toArray()).join("").match(/(?<=HTTP\/1\.1 )\d+/g);
const closing = (stream) => new Promise((resolve) => stream.on("close", resolve));

function dial(url) {
  const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  return socket;
}

/** A route that writes these bytes, whatever Node would make of them. */
const raw = (text) => (req) => req.socket.end(text, "latin1");

/** A route that sends for as long as anybody takes it, and notes in `streams` which of its responses are open. */
function endless(streams) {
  const part = Buffer.alloc(2 ** 16);
  return (_req, res) => {
    streams.push(res);
    const fill = () => {
      while (res.write(part));
    };
    res.on("drain", fill);
    fill();
  };
}

test("replies without a body, parts and compressed bytes arrive as they were sent", async () => {
  const zipped = gzipSync("hello");
  const { url } = await open({
    "/304": raw("HTTP/1.1 304 Not Modified\r\nContent-Length: 5\r\nETag: a\r\n\r\n"),
    "/204": raw("HTTP/1.1 204 No Content\r\nContent-Length: 5\r\n\r\n"),
    "/old": raw("HTTP/1.0 200 OK\r\n\r\nuntil the end"),
    "/part": (req, res) => res.writeHead(206, { "content-range": req.headers.range }).end("ell"),
    "/zip": (_req, res) => res.writeHead(200, { "content-encoding": "gzip" }).end(zipped),
  });
  expect(await ask(url, "/304")).toMatchObject({ status: 304, headers: { etag: "a" } });
  expect((await ask(url, "/204")).status).toBe(204);
  expect((await ask(url, "/old")).text).toBe("until the end");
  expect(await ask(url, "/part", { headers: { range: "bytes=1-3" } })).toMatchObject({
    status: 206,
    headers: { "content-range": "bytes=1-3" },
    text: "ell",
  });
  expect(await (await fetch(`${url}/zip`)).text()).toBe("hello");
});

test("a file's name that is not ASCII keeps its bytes", async () => {
  const name = Buffer.from('attachment; filename="Grüße 日本.pdf"').toString("latin1");
  const late = ({ socket }) => {
    socket.write(`HTTP/1.1 200 OK\r\nContent-Disposition: ${name}\r\n\r\n`, "latin1");
    setTimeout(() => socket.end("pdf"), 200);
  };
  const sized = raw(`HTTP/1.1 200 OK\r\nContent-Length: 3\r\nContent-Disposition: ${name}\r\n\r\npdf`);
  const { url } = await open({ "/sized": sized, "/late": late });
  const replies = [await ask(url, "/sized"), await ask(url, "/late")];
  expect(replies.map(({ headers, text }) => [headers["content-disposition"], text])).toEqual([
    [name, "pdf"],
    [name, "pdf"],
  ]);
});

test("an answer that comes before the end of an upload arrives, and the client can finish sending", async () => {
  const { url } = await open({ "/early": (_req, res) => res.writeHead(413).end("Too large") });
  const [socket, body] = [dial(url), Buffer.alloc(2 ** 23)];
  socket.write(`POST /early HTTP/1.1\r\nHost: a\r\nContent-Length: ${body.length + 1}\r\n\r\na`);
  await once(socket, "readable");
  socket.write(body);
  socket.write("GET / HTTP/1.0\r\n\r\n");
  expect(await statusesOf(socket)).toEqual(["413", "200"]);
}, 20_000);

test("a read is sent again if the app closes its connection instead of answering, and a post is not", async () => {
  const served = new WeakSet();
  const closesIdle = ({ socket }, res) => (served.has(socket) ? socket.destroy() : served.add(socket) && res.end());
  const { url, seen } = await open({ "/a": closesIdle, "/never": ({ socket }) => socket.resetAndDestroy() });
  const statuses = [];
  for (const method of ["GET", "GET", "POST"]) statuses.push((await ask(url, "/a", { method })).status);
  expect(statuses).toEqual([200, 200, 502]);
  expect((await ask(url, "/never")).status).toBe(502);
  expect(seen.filter((each) => each.url === "/never")).toHaveLength(2);
});

test("interim replies do not put off the app's deadline for ever", async () => {
  const busy = (_req, res) => {
    const timer = setInterval(() => res.writeProcessing(), 100);
    res.on("close", () => clearInterval(timer));
  };
  const { url } = await open({ "/busy": busy }, "timeout: 1");
  expect((await ask(url, "/busy")).status).toBe(504);
}, 20_000);

test("a client that stops reading is dropped, and the app is freed", async () => {
  const streams = [];
  const { url } = await open({ "/large": endless(streams) }, "timeout: 0.5");
  dial(url).write(get("/large"));
  await expect.poll(() => streams.map(({ closed }) => closed)).toEqual([true]);
});

test("pipelined requests reach the app one at a time, and none is left open when the client leaves", async () => {
  const streams = [];
  const { url } = await open({ "/large": endless(streams) });
  const socket = dial(url);
  socket.write(get("/large").repeat(10));
  await once(socket, "data");
  await ask(url, "/");
  socket.destroy();
  await expect.poll(() => streams.map(({ closed }) => closed)).toEqual([true]);
});

test("a client that pipelines without end is dropped", async () => {
  const { url } = await open({ "/slow": () => {} }, "timeout: 600");
  const socket = dial(url).resume();
  socket.write(get("/slow").repeat(300));
  await closing(socket);
  expect((await ask(url, "/")).status).toBe(200);
}, 20_000);

test("HTTP/1.0 needs no Host, and what is not HTTP gets a 400", async () => {
  const { url } = await open();
  const statuses = [];
  for (const head of ["GET / HTTP/1.0", "GET / HTTP/1.1", "GET /a b HTTP/1.0", "GET / HTTP/1.0\r\nA: \0", "\x16\x03"]) {
    const socket = dial(url);
    socket.write(`${head}\r\n\r\n`);
    statuses.push(...(await statusesOf(socket)));
  }
  expect(statuses).toEqual(["200", "400", "400", "400", "400"]);
});

test("a stop does not wait for a WebSocket whose handshake ends after the signal", async () => {
  const { url, app, stop, until } = await open();
  app.server.on("upgrade", (_req, socket) => {
    socket.on("error", () => {}).write("HTTP/1.1 101 OK\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n");
  });
  const socket = dial(url);
  socket.write("GET / HTTP/1.1\r\nHost: a\r\n");
  await ask(url, "/");
  const stopped = stop();
  await until(() => ask(url, "/").then(() => false, Boolean));
  socket.write("Connection: Upgrade\r\nUpgrade: websocket\r\n\r\n");
  expect(await stopped).toBe(0);
}, 20_000);
