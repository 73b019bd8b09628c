import { expect, test } from "vitest";
import { audio, auto, hidden, icons, image, math, question, rotate, slide, work } from "../../src/index.ts";
import { answerFor } from "../../src/testing/index.ts";
import { form, startSite } from "../support/browser.ts";
import { until } from "../support/engines/shared.ts";
import { describeEngines } from "../support/engines/suite.ts";
import { SENDERS, startSenderSite } from "../support/senders.ts";

const STRICT = {
  "content-security-policy": "default-src 'self'; require-trusted-types-for 'script'; trusted-types postern",
};
const RECORDER = `window.faults = [];
  addEventListener("securitypolicyviolation", (event) => faults.push(event.violatedDirective));
  addEventListener("error", (event) => faults.push(event.message));`;
const SEND = "form > button";

const part = (selector) => `postern-captcha >>> ${selector}`;
const holds = (browser, selector) =>
  until(selector, () => browser.run((one) => !!document.querySelector(one), selector));
const reach = (browser, state) => holds(browser, `postern-captcha[state=${state}]`);
const shows = (browser, text) =>
  until(text, () => browser.run((one) => document.querySelector("output").textContent === one, text));

/** Runs in the page. */
const pictureLoaded = () => document.querySelector("postern-captcha").shadowRoot.querySelector("img").naturalWidth > 0;

const typing = (browser, answer) => browser.type(part("[part=input]"), `${answer}\n`);

async function reading(browser, answer) {
  await until("the picture", () => browser.run(pictureLoaded));
  await typing(browser, answer);
}

/** A test machine has no sound device, so the sound is only loaded. */
async function listening(browser, answer) {
  const duration = () =>
    new Promise((resolve) => {
      const sound = document.querySelector("postern-captcha").shadowRoot.querySelector("audio");
      Object.assign(sound, { preload: "metadata", onloadedmetadata: () => resolve(sound.duration) }).load();
    });
  expect(await browser.run(duration)).toBeGreaterThan(1);
  await typing(browser, answer);
}

async function picking(browser, answer) {
  await until("the picture", () => browser.run(pictureLoaded));
  for (const [row, index] of answer.split(",").entries()) {
    await browser.click(part(`[aria-label="Row ${row + 1}, icon ${Number(index) + 1}"]`));
  }
  await browser.click(part("[part=button]"));
}

async function sliding(browser, answer) {
  await until("the picture", () => browser.run(pictureLoaded));
  // All but the last step by script, since each click takes a while.
  const move = (value) => {
    document.querySelector("postern-captcha").shadowRoot.querySelector("[part=slider]").value = value;
  };
  await browser.run(move, answer - 1);
  await browser.click(part("[part=step]:last-child"));
  await browser.click(part("[part=button]"));
}

/** Each kind, with what the visitor does about it. */
const KINDS = {
  auto: [auto({ minBits: 8 })],
  "work with Argon2id": [work({ algorithm: "argon2id", puzzles: 2, bits: 1, memory: 8 })],
  hidden: [hidden()],
  wait: [auto({ wait: 1 }).challenges.find(({ name }) => name === "wait")],
  image: [image(), reading],
  math: [math(), reading],
  question: [question(), typing],
  audio: [audio(), listening],
  icons: [icons(), picking],
  slide: [slide(), sliding],
  rotate: [rotate(), sliding],
};

describeEngines("with scripts", (open) => {
  test.each(Object.keys(KINDS))("%s passes under a strict policy", async (name) => {
    const [challenge, solve] = KINDS[name];
    const page = (widget) => `<script src="/recorder.js"></script>${form(widget)}`;
    const site = await startSite({ gate: { challenge }, headers: STRICT, page, routes: { "/recorder.js": RECORDER } });
    const browser = await open(site.url);
    if (solve) {
      await reach(browser, "ready");
      await solve(browser, await site.answer());
    }
    await reach(browser, name === "hidden" ? "ready" : "solved");
    expect(await browser.run(() => faults)).toEqual([]);
    await browser.click(SEND);
    await holds(browser, "#result");
    expect(site.posts.map(({ verdict }) => verdict.ok)).toEqual([true]);
  });

  test.each(["fetch with FormData", "jQuery 4 with Validation", "htmx 2 on a button", "Turbo", "Idiomorph"])(
    "an invisible check passes twice by %s",
    async (name) => {
      const site = await startSenderSite(SENDERS[name], { challenge: work({ bits: 4 }) }, "invisible");
      const browser = await open(site.url);
      for (const count of [1, 2]) {
        await browser.type("[name=comment]", "hello");
        await browser.click(SEND);
        await shows(browser, `sent ${count}`);
      }
      expect(site.verdicts).toEqual(["ok", "ok"]);
    },
  );

  test("form.submit() is held", async () => {
    const site = await startSite({ gate: { challenge: work({ bits: 4 }) }, html: { mode: "invisible" } });
    const browser = await open(site.url);
    await browser.run(() => document.forms[0].submit());
    await holds(browser, "#result");
    expect(site.posts.map(({ verdict }) => verdict.ok)).toEqual([true]);
  });
});

describeEngines(
  "without scripts",
  (open) => {
    test.each(["server", "both"])(
      "render: %s gives a new picture and passes, under a strict policy",
      async (render) => {
        const site = await startSite({
          gate: { rateLimit: { alternativeWait: 0 } },
          html: { render },
          headers: STRICT,
        });
        const browser = await open(site.url);
        const token = () => browser.run(() => document.querySelector(":checked").value);
        const first = await token();
        await browser.click(".postern-spare > label");
        expect(await token()).not.toBe(first);
        await until("the picture", () => browser.run(() => document.querySelector(":checked ~ div img").naturalWidth));
        await browser.type("[name=captcha_answer]", await answerFor(site.gate, await token()));
        await browser.click(SEND);
        await holds(browser, "#result");
        expect(site.posts.map(({ verdict }) => verdict.ok)).toEqual([true]);
      },
    );
  },
  { scripts: false },
);
