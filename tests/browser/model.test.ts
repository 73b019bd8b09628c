import fc from "fast-check";
import { expect, test } from "vitest";
import { hidden, work } from "../../src/index.ts";
import { answerField, describeBrowser, form, startSite } from "../support/browser.ts";
import { word } from "../support/gates.ts";

const KINDS = { work: work({ bits: 2 }), puzzle: word(), hidden: hidden() };
const SEQUENCES = Number(process.env.SEQUENCES ?? 3);

const SCRIPT = `<div id="here"></div><div id="there"></div><script>
  const realNow = Date.now;
  window.slept = 0;
  Date.now = () => realNow() + slept;
  document.forms[0].onsubmit = (event) => {
    event.preventDefault();
    fetch("/submit", { method: "POST", body: new FormData(event.target) }).then((reply) => reply.text());
  };</script>`;

/** Acts on a control if it is there. What a visitor cannot see, they do not use. */
const ifShown = async (control, act) => (await control.isVisible()) && act(control).catch(() => {});
const click = (control) => ifShown(control, () => control.click({ timeout: 1000, force: true }));
const fill = (control, text) => ifShown(control, () => control.fill(text, { timeout: 1000 }));
const press = (page) => click(page.getByRole("button", { name: "Send" }));

const STEPS = {
  press: ({ page }) => press(page),
  type: ({ page }) => page.getByLabel("Comment").pressSequentially("a"),
  tick: ({ page }) => click(page.getByRole("checkbox")),
  answer: ({ page }) => fill(answerField(page), "sesame"),
  mistake: ({ page }) => fill(answerField(page), "barley"),
  check: ({ page }) => click(page.getByRole("button", { name: "Check" })),
  submit: ({ page }) => page.evaluate("document.forms[0].requestSubmit()"),
  reset: ({ page }) => page.evaluate("document.querySelector('postern-captcha').reset()"),
  resetForm: ({ page }) => page.evaluate("document.forms[0].reset()"),
  move: ({ page }) => page.evaluate("document.forms[0].prepend(document.querySelector('postern-captcha'))"),
  moveForm: ({ page }) => page.evaluate("(here.firstChild ? there : here).append(document.forms[0])"),
  // As after a sleep: the clocks jump, and no timer has run.
  async expire({ page, world }) {
    await page.evaluate("slept += 3_600_000");
    world.slept += 3_600_000;
    await page.evaluate("document.dispatchEvent(new Event('visibilitychange'))");
  },
  networkFails: ({ world }) => Object.assign(world, { down: true }),
  networkReturns: ({ world }) => Object.assign(world, { down: false }),
};
const sequences = fc.array(fc.constantFrom(...Object.keys(STEPS), "press"), { minLength: 12, maxLength: 20 });

/** What must hold at every moment. Gives what does not. */
function faults() {
  const widget = document.querySelector("postern-captcha");
  const part = (name) => widget.shadowRoot.querySelector(`[part=${name}]`);
  const state = widget.getAttribute("state");
  const fields = document.querySelectorAll("form [name=captcha_token]");
  return [
    fields.length !== 1 && `${fields.length} token fields`,
    state === "solved" && !fields[0]?.defaultValue && "verified without a pass",
    state === "error" &&
      !(part("status").textContent && part("refresh").checkVisibility()) &&
      "an error with no way on",
  ].filter(Boolean);
}

describeBrowser("after any sequence of events", (newPage) => {
  const cases = Object.keys(KINDS).flatMap((kind) => ["inline", "checkbox", "invisible"].map((mode) => [mode, kind]));

  test.for(cases)(
    "a visitor can still send the form: %s, %s",
    { timeout: SEQUENCES * 60_000 },
    async ([mode, kind]) => {
      const world = { down: false, slept: 0 };
      const outage = () => world.down && new Response("", { status: 502 });
      const site = await startSite({
        gate: { challenge: KINDS[kind], rateLimit: false, now: () => Date.now() + world.slept },
        html: { mode },
        page: (widget) => form(widget) + SCRIPT,
        routes: { "/captcha": outage, "/captcha/solve": outage, "/captcha/status": outage },
      });
      const page = await newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));

      // Each case has a seed of its own, so that the cases try different sequences.
      const seed = cases.findIndex((other) => other.join() === `${mode},${kind}`);
      for (const [run, steps] of fc.sample(sequences, { seed, numRuns: SEQUENCES }).entries()) {
        await page.goto(site.url);
        for (const step of steps) {
          await STEPS[step]({ page, world });
          expect([...errors, ...(await page.evaluate(faults))], steps.join()).toEqual([]);
        }

        world.down = false;
        const comment = `last ${run}`;
        const lastPost = () => site.posts.find(({ fields }) => fields.get("comment") === comment);
        await page.getByLabel("Comment").fill(comment);
        async function doAsAsked() {
          await click(page.getByRole("button", { name: "Try again" }));
          for (const step of ["tick", "answer", "press"]) await STEPS[step]({ page });
          return lastPost()?.verdict.reason ?? lastPost()?.verdict.ok;
        }
        await expect.poll(doAsAsked, { interval: 300, timeout: 30_000, message: steps.join() }).toBe(true);
      }
    },
  );
});
