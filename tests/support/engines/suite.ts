import { afterAll, beforeAll } from "vitest";
import { describeWith } from "../programs.ts";
import { ENGINES } from "./index.ts";

/** A suite for each engine. `body` gets `open(url)`, which gives the suite's one browser, and the engine's name. */
export function describeEngines(title, body, launchOptions = {}) {
  for (const { name, program, launch } of ENGINES) {
    describeWith(program, name, `${title}, in ${name}`, () => {
      let browser = null;
      beforeAll(async () => {
        browser = await launch(launchOptions);
      });
      afterAll(() => browser?.close());
      body(async (url) => {
        await browser.goto(url);
        return browser;
      }, name);
    });
  }
}
