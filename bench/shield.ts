// The shield as a reverse proxy on SQLite, against the same proxy with no shield, in turns. Then a 1 GB upload.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openSqlite } from "../src/sql/sqlite.ts";
import { earnCookie } from "../tests/shield/client.ts";
import { median, perSecond } from "./harness.ts";
import { bundleServer } from "./load.ts";

const CONNECTIONS = 32;
const REQUESTS = 3000;
const WARM_UP_ROUNDS = 6;
const ROUNDS = 25;
const BROWSER = [
  "Host: example.com",
  "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0",
  "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  "Accept-Language: en-GB,en;q=0.5",
  "Accept-Encoding: gzip, deflate, br",
  "Sec-Fetch-Dest: document",
  "Sec-Fetch-Mode: navigate",
  "Sec-Fetch-Site: none",
].join("\r\n");

interface Server {
  url: string;
  usage(): Promise<{ cpu: NodeJS.CpuUsage; rss: number }>;
  stop(): void;
}

const program = await bundleServer("shield-server");

async function startServer(...args: string[]): Promise<Server> {
  const child = fork(program, args, { execArgv: [] });
  const [url] = await once(child, "message");
  return {
    url,
    usage: async () => child.send("usage") && (await once(child, "message"))[0],
    stop: () => child.disconnect(),
  };
}

/** Sends requests over one connection until none is left. Each reply must have this status. */
function drive(url: string, requests: Buffer[], status: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect(Number(new URL(url).port), "127.0.0.1")
      .setNoDelay()
      .setEncoding("latin1");
    let left = 0;
    function next(): void {
      const sent = requests.pop();
      if (sent) socket.write(sent);
      else socket.end(resolve);
    }
    socket.on("connect", next).on("error", reject);
    socket.setTimeout(10_000, () => socket.destroy(new Error("No reply within 10 s")));
    socket.on("data", (chunk: string) => {
      if (left === 0) {
        if (!chunk.startsWith(`HTTP/1.1 ${status}`))
          socket.destroy(new Error(`Not a ${status}: ${chunk.slice(0, 40)}`));
        left = chunk.indexOf("\r\n\r\n") + 4 + Number(/content-length: (\d+)/i.exec(chunk)?.[1]);
      }
      left -= chunk.length;
      if (left === 0) next();
    });
  });
}

/** Requests a second, and the server's microseconds for each. */
async function measure(server: Server, headers: (index: number) => string, status: number): Promise<[number, number]> {
  const text = (index: number): string =>
    `GET /articles/${index}?page=2 HTTP/1.1\r\n${BROWSER}\r\n${headers(index)}\r\n\r\n`;
  const requests = Array.from({ length: REQUESTS }, (_, index) => Buffer.from(text(index)));
  const cpuTime = async (): Promise<number> => server.usage().then(({ cpu }) => cpu.user + cpu.system);
  const [before, start] = [await cpuTime(), performance.now()];
  await Promise.all(Array.from({ length: CONNECTIONS }, () => drive(server.url, requests, status)));
  return [(REQUESTS * 1000) / (performance.now() - start), ((await cpuTime()) - before) / REQUESTS];
}

/** The shield's resident megabytes before an upload, and after each fifth of it. */
async function upload(shield: Server, cookie: string): Promise<number[]> {
  const part = Buffer.alloc(1e6);
  const sent = request(`${shield.url}/upload`, { method: "PUT", headers: { cookie, "content-length": 1e9 } });
  const replied = once(sent, "response");
  const sizes = [(await shield.usage()).rss];
  for (let count = 1; count <= 1000; count++) {
    if (!sent.write(part)) await once(sent, "drain");
    if (count % 200 === 0) sizes.push((await shield.usage()).rss);
  }
  sent.end();
  const received = (await (await replied)[0].toArray()).join("");
  if (received !== "1000000000") throw new Error(`The app received ${received} bytes`);
  return sizes.map((size) => Math.round(size / 1e6));
}

async function countRows(file: string): Promise<number> {
  const sql = openSqlite(file, 2);
  const tables = await sql.query<{ name: string }>("SELECT name FROM sqlite_master WHERE type = 'table'");
  const counts = await Promise.all(
    tables.map(({ name }) => sql.query<{ n: number }>(`SELECT count(*) AS n FROM ${name}`)),
  );
  sql.close();
  return counts.reduce((sum, [{ n }]) => sum + Number(n), 0);
}

const folder = mkdtempSync(join(tmpdir(), "postern-bench-"));
const config = join(folder, "postern.yaml");
// The meter is too high to be reached, but still writes to the store for each hundred requests.
writeFileSync(config, "data: .\ntrustProxy: loopback\nshield: { requests: 1000000000, auto: { minBits: 8 } }\n");
const app = await startServer("app");
const [bare, shield] = [await startServer("proxy", app.url), await startServer("shield", app.url, config)];
try {
  const cookies: string[] = [];
  while (cookies.length < 16) cookies.push(await earnCookie(shield.url));
  const visitor = (index: number): string =>
    `X-Forwarded-For: 192.0.2.${index % 16}\r\nCookie: a=1; ${cookies[index % 16]}`;
  let strangers = 0;
  const stranger = (): string =>
    `X-Forwarded-For: 10.${++strangers >> 16}.${(strangers >> 8) & 255}.${strangers & 255}`;

  const rounds: [number, number][][] = [];
  let rowsAdded = 0;
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const admitted = [await measure(bare, visitor, 200), await measure(shield, visitor, 200)];
    const rows = await countRows(join(folder, "postern.db"));
    const refused = await measure(shield, stranger, 403);
    rowsAdded += Math.max(0, (await countRows(join(folder, "postern.db"))) - rows);
    if (round >= 0) rounds.push([...admitted, refused]);
  }
  console.log(`\nA 2 kB page through a reverse proxy on loopback, ${CONNECTIONS} connections, SQLite`);
  for (const [index, name] of ["no shield", "with a pass", "refused"].entries()) {
    const [rate, time] = [0, 1].map((part) => median(rounds.map((round) => round[index][part])));
    const ratio = median(rounds.map((round) => round[index][0] / round[0][0]));
    console.log(
      `  ${name.padEnd(14)}${perSecond(rate).padStart(10)}  ${ratio.toFixed(2)}×  ${time.toFixed(0)} µs of the proxy's time each`,
    );
  }
  console.log(`  Rows that ${strangers.toLocaleString("en")} refused addresses added to the store: ${rowsAdded}`);
  console.log(
    `  Resident MB before a 1 GB upload, and after each fifth: ${(await upload(shield, cookies[0])).join(", ")}`,
  );
} finally {
  for (const server of [shield, bare, app]) server.stop();
  rmSync(folder, { recursive: true });
}
