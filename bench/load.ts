import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { build } from "esbuild";

const CONNECTIONS = 32;

export interface Run {
  rate: number;
  /** Milliseconds. */
  p99: number;
}

interface Report {
  passes: string[];
  memory: NodeJS.MemoryUsage;
  cpu: NodeJS.CpuUsage;
}

export interface Target {
  ports: Record<"postern" | "parseBody" | "text", number>;
  /** Request bodies, each with a fresh pass. */
  bodies(count: number): Promise<string[]>;
  /** After a collection. */
  memory(): Promise<NodeJS.MemoryUsage>;
  /** Microseconds of processor time so far. */
  cpuTime(): Promise<number>;
  stop(): void;
}

/** Bundles a program of this folder as the package is, since a loader's wrappers would slow it. Gives the file. */
export async function bundleServer(name: string): Promise<string> {
  const outfile = `node_modules/.cache/postern/${name}.mjs`;
  await build({
    entryPoints: [`bench/${name}.ts`],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    alias: { "#deflate": "./src/graphics/deflate-node.ts" },
  });
  return outfile;
}

/** Starts siteverify-server.ts. */
export async function startTarget(...args: string[]): Promise<Target> {
  const child = fork(await bundleServer("siteverify-server"), args, { execArgv: ["--expose-gc"] });
  const [{ secret, ports }] = await once(child, "message");
  const ask = async (what: number | "cpu"): Promise<Report> => {
    child.send(what);
    return (await once(child, "message"))[0];
  };
  return {
    ports,
    bodies: async (count) => (await ask(count)).passes.map((pass) => `secret=${secret}&response=${pass}`),
    memory: async () => (await ask(0)).memory,
    cpuTime: () => ask("cpu").then(({ cpu }) => cpu.user + cpu.system),
    stop: () => child.disconnect(),
  };
}

/** Posts each body once to a loopback port, over raw sockets so that the client is not what is measured. */
export async function load(port: number, bodies: string[]): Promise<Run> {
  const head =
    "POST /recaptcha/api/siteverify HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/x-www-form-urlencoded";
  const requests = bodies.map((body) => Buffer.from(`${head}\r\nContent-Length: ${body.length}\r\n\r\n${body}`));
  const latencies: number[] = [];

  const drive = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const socket = connect(port, "127.0.0.1").setNoDelay().setEncoding("latin1");
      let reply = "";
      let sentAt = 0;
      function next(): void {
        const request = requests.pop();
        reply = "";
        sentAt = performance.now();
        if (request) socket.write(request);
        else socket.end(resolve);
      }
      socket.on("connect", next).on("error", reject);
      socket.setTimeout(10_000, () => socket.destroy(new Error("No reply within 10 s")));
      socket.on("data", (chunk: string) => {
        reply += chunk;
        if (!reply.includes("}")) return;
        latencies.push(performance.now() - sentAt);
        if (/"success": ?true/.test(reply)) next();
        else socket.destroy(new Error(`A fresh pass was refused: ${reply}`));
      });
    });

  const start = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, drive));
  const rate = (bodies.length * 1000) / (performance.now() - start);
  return { rate, p99: latencies.sort((a, b) => a - b)[Math.floor(latencies.length * 0.99)] };
}
