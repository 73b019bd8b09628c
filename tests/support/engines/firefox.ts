import { findProgram } from "../programs.ts";
import { DEAD_PROXY, drivePage } from "./shared.ts";

const program = findProgram(process.env.FIREFOX, "firefox-esr", "firefox");

export const PROXY_PREFERENCES = {
  "network.proxy.type": 1,
  "network.proxy.http": DEAD_PROXY.host,
  "network.proxy.http_port": DEAD_PROXY.port,
  "network.proxy.ssl": DEAD_PROXY.host,
  "network.proxy.ssl_port": DEAD_PROXY.port,
  "network.proxy.failover_direct": false,
  "network.proxy.allow_bypass": false,
};

async function launch({ scripts = true } = {}) {
  const { default: puppeteer } = await import("puppeteer-core");
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: program,
    headless: true,
    timeout: 120_000,
    extraPrefsFirefox: {
      "javascript.enabled": scripts,
      ...PROXY_PREFERENCES,
    },
  });
  return drivePage(await browser.newPage(), () => browser.close());
}

export const firefox = { name: "Firefox", program, launch };
