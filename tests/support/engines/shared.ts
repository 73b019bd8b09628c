import { setTimeout as sleep } from "node:timers/promises";

/** Nothing listens on the discard port, so a browser with this proxy reaches loopback only. */
export const DEAD_PROXY = { host: "127.0.0.1", port: 9 };

/** Repeats an attempt until it neither throws nor gives something falsy. */
export async function until(what, attempt, timeout = 30_000) {
  const deadline = Date.now() + timeout;
  for (let cause = null; ; await sleep(50)) {
    try {
      const result = await attempt();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}`, { cause });
  }
}

/** Runs in the page: the first element that matches and is shown, or null. */
export function findShown(selector) {
  const [outer, inner] = selector.split(" >>> ");
  const hosts = [...document.querySelectorAll(outer)];
  const matches = inner ? hosts.flatMap((host) => [...(host.shadowRoot?.querySelectorAll(inner) ?? [])]) : hosts;
  return matches.find((element) => element.getClientRects().length > 0) ?? null;
}

/** The source of a call. Under tsx, a function's source may refer to the helper `__name`. */
export const callSource = (fn, args) => `((__name) => (${fn})(...${JSON.stringify(args)}))((named) => named)`;

/** The interface over a page of Playwright or Puppeteer, which agree in all that it needs. */
export function drivePage(page, close) {
  const find = (selector) =>
    until(selector, async () => (await page.evaluateHandle(callSource(findShown, [selector]))).asElement());
  return {
    goto: async (url) => void (await page.goto(url)),
    run: (fn, ...args) => page.evaluate(callSource(fn, args)),
    // An element's own click() waits for callbacks, which Firefox does not make while scripts are off.
    async click(selector) {
      const element = await find(selector);
      await element.evaluate((target) => target.scrollIntoView({ block: "nearest" }));
      const { x, y, width, height } = await element.boundingBox();
      await page.mouse.click(x + width / 2, y + height / 2);
    },
    type: async (selector, text) => (await find(selector)).type(text),
    close,
  };
}
