import { writeFile } from "node:fs/promises";
import { type Config, DEFAULT_FILE, MAX_WORKERS } from "../node/config/config.ts";
import { TEMPLATE } from "../node/config/template.ts";
import type { RunningServer, ServerConfig } from "../server/serve.ts";
import type { Log } from "../server/services.ts";
import { WORKER_VARIABLE } from "../server/workers/messages.ts";
import { type Command, table } from "./command.ts";
import { configWithSites, DATA_FLAGS } from "./data.ts";
import { logProcess, stopSignal } from "./process.ts";

function greeting({ url, place, admin }: RunningServer, { publicUrl = url, demo }: Config): string {
  const rows = [...(demo ? [["Demo:", `${publicUrl}/`]] : []), ["Console:", `${publicUrl}/console`], ["Data:", place]];
  const text = `Postern is listening on ${url}\n\n${table(rows)}\n`;
  if (!admin) return text;
  const credential = table([
    ["User:", admin.user],
    ["Password:", admin.password],
  ]);
  return `${text}\nSign in to the console with this. It is shown once; "postern admin reset" makes another.\n\n${credential}\n`;
}

async function startServer(config: ServerConfig, log: Log): Promise<RunningServer> {
  const { workers = 1 } = config;
  if (workers === 1) return (await import("../server/serve.ts")).serve(config, log);
  return (await import("../server/workers/primary.ts")).serveWithWorkers(config, workers, log);
}

export const serveCommand: Command = {
  name: "serve",
  operands: [],
  summary: "Run the server",
  flags: {
    port: { value: "N", help: "Default: PORT, or 3000; 0 takes any free one" },
    host: { value: "H", help: "The address to listen on (default: 127.0.0.1)" },
    workers: { value: "N", help: "Processes that share the port, or auto for one per core (default: 1)" },
    ...DATA_FLAGS,
    demo: { help: "Serve a sample form for every kind of challenge at /" },
  },
  exits: true,
  async run(input) {
    if (process.env[WORKER_VARIABLE] && process.send) {
      const { runWorker } = await import("../server/workers/worker.ts");
      return runWorker(logProcess, stopSignal());
    }
    const flags = {
      port: input.integer("port", 0, 65_535)?.toString(),
      host: input.text("host"),
      workers: input.text("workers") === "auto" ? "auto" : input.integer("workers", 1, MAX_WORKERS)?.toString(),
      demo: input.has("demo") ? "true" : undefined,
    };
    // Read once, here, so that a worker which is replaced later has the same sites as the others.
    const config = await configWithSites(input, { secrets: true, flags });
    const log = logProcess(config);
    const server = await startServer(config, log);
    const stopping = stopSignal();
    console.log(greeting(server, config));
    log("info", "stopping", { signal: await stopping });
    await server.stop();
    log("info", "stopped");
  },
};

export const initCommand: Command = {
  name: "init",
  operands: [],
  summary: "Write a commented configuration file",
  flags: { config: { value: "FILE", help: `Default: ./${DEFAULT_FILE}` } },
  async run(input) {
    const file = input.text("config") ?? DEFAULT_FILE;
    // Owner only, because passwords will be written into it.
    await writeFile(file, TEMPLATE, { flag: "wx", mode: 0o600 }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === "EEXIST" ? new Error(`${file} exists already, and was left as it is`) : error;
    });
    console.log(`Wrote ${file}. Edit it, then run: postern serve${input.has("config") ? ` --config ${file}` : ""}`);
  },
};
