import playwright from "playwright-core";
import { findProgram } from "../programs.ts";
import { drivePage } from "./shared.ts";

const program = findProgram(process.env.CHROMIUM, "chromium", "chromium-browser", "google-chrome");

// Names under .test lead to loopback, and no other name resolves.
const ARGS = ["--disable-quic", "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

/** Chromium with all of Playwright's interface. */
export const launchBrowser = (options = {}) =>
  playwright.chromium.launch({ executablePath: program, ...options, args: [...ARGS, ...(options.args ?? [])] });

async function launch({ scripts = true } = {}) {
  const browser = await launchBrowser();
  return drivePage(await browser.newPage({ javaScriptEnabled: scripts }), () => browser.close());
}

export const chromium = { name: "Chromium", program, launch };
