// Sound clips from `postern serve` with one worker and with two, in turns. A clip costs the server far more than it
// costs the client to fetch, so on two cores the client takes little from the workers.
import { mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installation, many } from "../tests/server/processes.ts";
import { median, perSecond } from "./harness.ts";

const CONNECTIONS = 32;
const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;
const CLIPS = 1500;

/** Fetches paths over one connection until none is left. It counts the bytes of a clip and does not keep them. */
function fetchAll(port: number, paths: string[]): Promise<void> {
  return new Promise((resolve, reject) => {
    let left = 0;
    function next(): void {
      const path = paths.pop();
      if (path) socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
      else socket.end(resolve);
    }
    const buffer = Buffer.alloc(2 ** 20);
    function callback(size: number): boolean {
      if (left === 0) {
        const head = buffer.toString("latin1", 0, buffer.indexOf("\r\n\r\n") + 4);
        const length = /^HTTP\/1\.1 200 .*content-length: (\d+)/is.exec(head)?.[1];
        if (!length || !head.includes("audio/")) socket.destroy(new Error(`Not a clip: ${head}`));
        left = head.length + Number(length);
      }
      left -= size;
      if (left === 0) next();
      return true;
    }
    const socket = connect({ port, host: "127.0.0.1", noDelay: true, onread: { buffer, callback } });
    socket.on("connect", next).on("error", reject);
    socket.setTimeout(30_000, () => socket.destroy(new Error("No reply within 30 s")));
  });
}

/** Clips a second. Each is of a fresh challenge, so that no cache can help. */
async function measure(url: string, siteKey: string): Promise<number> {
  const issue = async (): Promise<string> => (await (await fetch(`${url}/captcha?sitekey=${siteKey}`)).json()).audio;
  const paths: string[] = await many(CLIPS, issue);
  const start = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, () => fetchAll(Number(new URL(url).port), paths)));
  return (CLIPS * 1000) / (performance.now() - start);
}

async function compare(title: string, variables: Record<string, string>): Promise<void> {
  const cwd = mkdtempSync(join(tmpdir(), "postern-bench-"));
  const endings: (() => unknown)[] = [];
  try {
    const { json, serve } = installation(variables, undefined, { cwd, onEnd: (end) => endings.push(end) });
    const { siteKey } = await json("site", "add", "Bench", "--hostname", "example.com", "--challenge", "audio");
    const servers = [await serve("--workers", "1"), await serve("--workers", "2")];
    const rounds: number[][] = [];
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      const rates = [await measure(servers[0].url, siteKey), await measure(servers[1].url, siteKey)];
      if (round >= 0) rounds.push(rates);
    }
    const [one, two] = [0, 1].map((index) => perSecond(median(rounds.map((rates) => rates[index]))));
    const ratio = median(rounds.map(([single, pair]) => pair / single));
    console.log(`  ${title.padEnd(18)}one worker ${one}, two ${two}: ${ratio.toFixed(2)}×`);
  } finally {
    for (const end of endings) await end();
    rmSync(cwd, { recursive: true });
  }
}

console.log(`\nSound clips over HTTP on loopback, ${CONNECTIONS} connections, SQLite, with request metrics`);
// With a limit too high to be reached, each clip is still counted in the file that the workers share.
await compare("rate limits on", { POSTERN_RATE_LIMIT_CHALLENGES: "100000000" });
await compare("rate limits off", { POSTERN_RATE_LIMIT: "off" });
