// One small interface over Chromium, Firefox and WebKit.
//
// An engine has a `name`, the `program` that it needs (undefined if that is not installed) and `launch({ scripts })`,
// which gives a browser with one tab:
//
//   goto(url)             Opens a page and waits for it to load.
//   run(fn, ...args)      Calls a function in the page and gives its result, awaited. Both must be JSON.
//   click(selector)       Clicks with the mouse. `host >>> inner` reaches into a shadow root.
//   type(selector, text)  Types with the keyboard. "\n" is Enter.
//   close()
//
// `click` and `type` wait for their element to be shown. With `scripts: false` a page's own scripts do not run.
import { chromium } from "./chromium.ts";
import { firefox } from "./firefox.ts";
import { webkit } from "./webkit.ts";

/** All three, or those that ENGINES names, such as `ENGINES=firefox,webkit`. */
export const ENGINES = [chromium, firefox, webkit].filter(({ name }) =>
  (process.env.ENGINES ?? name).toLowerCase().includes(name.toLowerCase()),
);
