import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { findProgram } from "../support/programs.ts";
import { recipe } from "../support/recipes.ts";
import { freePort, start, tempFolder } from "../support/run.ts";
import { ask } from "./client.ts";
import { proxiedApp, recordingApp, serveNode, startShield } from "./sites.ts";

const PROXIES = {
  nginx: {
    program: findProgram("nginx", "/usr/sbin/nginx"),
    marker: "auth_request /",
    configure(folder, site, port) {
      const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
        (use) => `${use}_temp_path ${folder};`,
      );
      const http = `access_log off; ${temporary.join(" ")}\n${site.replace("listen 80", `listen 127.0.0.1:${port}`)}`;
      writeFileSync(
        join(folder, "nginx.conf"),
        `daemon off; master_process off; pid ${folder}/pid; events {} http { ${http} }`,
      );
      return ["-e", "stderr", "-c", join(folder, "nginx.conf")];
    },
  },
  Caddy: {
    program: findProgram("caddy"),
    marker: "forward_auth",
    configure(folder, site, port) {
      const globals = "{\nadmin off\ndefault_bind 127.0.0.1\n}\n";
      writeFileSync(join(folder, "Caddyfile"), globals + site.replace("example.com", `http://127.0.0.1:${port}`));
      return ["run", "--config", join(folder, "Caddyfile")];
    },
  },
};

/** The recording app behind a real proxy that asks the shield, with the manual's configuration. */
async function behind({ program, marker, configure }, options) {
  const { seen, handle } = recordingApp();
  const [app, shield, folder, port] = [
    await serveNode(handle),
    await startShield(options),
    tempFolder(),
    await freePort(),
  ];
  const site = recipe("docs/shield.md", marker)
    .replaceAll("127.0.0.1:3000", new URL(app.url).host)
    .replaceAll("127.0.0.1:8080", new URL(shield.url).host);
  expect(site).toContain(new URL(app.url).host);
  const env = { HOME: folder, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder };
  const proxy = start(program, configure(folder, site, port), { env });
  onTestFinished(() => proxy.stop("SIGKILL"));
  const url = `http://127.0.0.1:${port}`;
  await proxy.until(() => ask(url, "/.postern/healthz"));
  return { url, seen, app, stop: shield.stop };
}

/** The three ways to put the command before an app. `open(options)` gives `url`, `seen`, `app` and the shield's `stop`. */
export const FRONTS = [
  { name: "its own proxy", program: process.execPath, open: proxiedApp },
  ...Object.entries(PROXIES).map(([name, proxy]) => ({
    name,
    program: proxy.program,
    open: (options) => behind(proxy, options),
  })),
];
