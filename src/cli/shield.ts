import { parseAddress } from "../core/address.ts";
import type { ShieldConfig } from "../node/config/shield.ts";
import { type Command, type Input, table, UsageError } from "./command.ts";
import { DATA_FLAGS, JSON_FLAG, report } from "./data.ts";
import { logProcess, stopSignal } from "./process.ts";

async function settingsOf(input: Input, flags: Record<string, string | undefined> = {}): Promise<ShieldConfig> {
  const { loadShieldConfig } = await import("../node/config/shield.ts");
  return loadShieldConfig(input.text("config"), flags);
}

const shieldCommand: Command = {
  name: "shield",
  operands: [],
  summary: "Guard a whole site",
  flags: {
    upstream: {
      value: "URL",
      help: "The app to pass requests to. Without it, nginx, Caddy or Traefik asks the shield",
    },
    port: { value: "N", help: "Default: PORT, or 8080; 0 takes any free one" },
    host: { value: "H", help: "The address to listen on (default: 127.0.0.1)" },
    ...DATA_FLAGS,
    observe: { help: "Refuse nothing, and only count what would be refused" },
  },
  exits: true,
  async run(input) {
    const port = input.integer("port", 0, 65_535)?.toString();
    const flags = { port, host: input.text("host"), data: input.text("data"), upstream: input.text("upstream") };
    const settings = await settingsOf(input, flags);
    if (input.has("observe")) settings.options.observe = true;
    const log = logProcess(settings.config);
    const shield = await (await import("../server/shield/serve.ts")).serveShield(settings, log);
    const stopping = stopSignal();
    const rows = [
      settings.upstream ? ["Upstream:", settings.upstream] : ["Proxies ask:", `${shield.url}/.postern/check`],
      ["Data:", shield.place],
      ...(settings.options.observe ? [["Mode:", "observing, so nothing is refused"]] : []),
    ];
    console.log(`The shield is listening on ${shield.url}\n\n${table(rows)}\n`);
    log("info", "stopping", { signal: await stopping });
    await shield.stop();
    log("info", "stopped");
  },
};

function headersOf(input: Input): Headers {
  const headers = new Headers();
  const userAgent = input.text("user-agent");
  for (const line of [...input.list("header"), ...(userAgent === undefined ? [] : [`user-agent:${userAgent}`])]) {
    const [, name = "", value = ""] = /^([^:]+):(.*)$/s.exec(line) ?? [];
    try {
      headers.append(name.trim(), value.trim());
    } catch {
      throw new UsageError('A header must look like "Accept: text/html"');
    }
  }
  return headers;
}

const explainCommand: Command = {
  name: "shield explain",
  operands: ["URL"],
  summary: "Name the shield's rule that would decide about a request",
  flags: {
    method: { value: "M", help: "Default: GET" },
    "user-agent": { value: "TEXT", help: "Default: none" },
    header: { value: '"NAME: VALUE"', repeats: true, help: "A header of the request. May be given several times" },
    ip: { value: "ADDRESS", help: "The client's address. A crawler's claim is verified against it" },
    config: DATA_FLAGS.config,
    json: JSON_FLAG,
  },
  exits: true,
  async run(input) {
    const [url] = input.operands;
    const ip = input.text("ip");
    if (!url.startsWith("/") && !(/^https?:\/\//i.test(url) && URL.canParse(url))) {
      throw new UsageError("URL must be an address such as https://example.com/feed, or a path such as /feed");
    }
    if (ip !== undefined && !parseAddress(ip)) throw new UsageError("--ip must be an IP address");
    const question = { url, method: (input.text("method") ?? "GET").toUpperCase(), headers: headersOf(input), ip };
    const answer = await (await import("../server/shield/explain.ts")).explain(await settingsOf(input), question);
    const order = answer.strength ? `${answer.action} (${answer.strength})` : answer.action;
    report(input, answer, [`${order}, by the rule "${answer.rule}"`, ...answer.notes].join("\n"));
  },
};

// The longer name first, since the first whose words match is run.
export const shieldCommands: readonly Command[] = [explainCommand, shieldCommand];
