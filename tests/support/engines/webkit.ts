// WebKitGTK's MiniBrowser on a virtual screen, driven over the WebDriver protocol.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram } from "../programs.ts";
import { callSource, DEAD_PROXY, findShown, until } from "./shared.ts";

const ENTER = "\uE007";

function findMiniBrowser() {
  if (process.platform !== "linux") return undefined;
  const folders = readdirSync("/usr/lib").filter((name) => name.includes("-linux-"));
  return findProgram(...folders.map((folder) => `/usr/lib/${folder}/webkit2gtk-4.1/MiniBrowser`));
}

const program = findProgram("Xvfb") && findProgram("WebKitWebDriver") && findMiniBrowser();

async function freeAddress() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return { port, address: `127.0.0.1:${port}` };
}

async function command(url, body) {
  const { value } = await (await fetch(url, { method: "POST", body: JSON.stringify(body) })).json();
  if (value?.error) throw new Error(`WebKit: ${value.error}: ${value.message}`);
  return value;
}

/** Starts the screen, the browser and its driver. Gives the address of a session. */
async function startSession(start, scripts) {
  const screen = start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1024x768x24"]);
  const [display] = await once(screen.stdout, "data");
  const [inspector, driver] = [await freeAddress(), await freeAddress()];
  const proxy = [`--proxy=http://${DEAD_PROXY.host}:${DEAD_PROXY.port}`, "--ignore-host=127.0.0.1"];
  start(program, ["--automation", ...proxy, `--enable-javascript=${scripts}`], {
    DISPLAY: `:${String(display).trim()}`,
    WEBKIT_INSPECTOR_SERVER: inspector.address,
    NO_AT_BRIDGE: "1",
  });
  start("WebKitWebDriver", [`--port=${driver.port}`, `--target=${inspector.address}`]);
  const url = `http://${driver.address}/session`;
  const capabilities = { alwaysMatch: { timeouts: { script: 300_000 } } };
  const { sessionId } = await until("WebKit to start", () => command(url, { capabilities }), 120_000);
  return `${url}/${sessionId}`;
}

async function launch({ scripts = true } = {}) {
  const home = mkdtempSync(join(tmpdir(), "postern-webkit-"));
  const children = [];
  function start(file, args, env = {}) {
    const options = { env: { PATH: process.env.PATH, HOME: home, ...env }, stdio: ["ignore", "pipe", "ignore"] };
    const child = spawn(file, args, options);
    children.unshift({ child, exited: once(child, "exit") });
    return child;
  }
  async function close() {
    for (const { child, exited } of children) {
      child.kill();
      await exited;
    }
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }

  const session = await startSession(start, scripts).catch(async (error) => {
    await close();
    throw error;
  });
  const run = (fn, ...args) =>
    command(`${session}/execute/sync`, { script: `return ${callSource(fn, args)}`, args: [] });
  async function act(selector, action, body) {
    const [id] = Object.values(await until(selector, () => run(findShown, selector)));
    await command(`${session}/element/${id}/${action}`, body);
  }
  return {
    goto: async (url) => void (await command(`${session}/url`, { url })),
    run,
    click: (selector) => act(selector, "click", {}),
    type: (selector, text) => act(selector, "value", { text: text.replaceAll("\n", ENTER) }),
    close,
  };
}

export const webkit = { name: "WebKit", program, launch };
