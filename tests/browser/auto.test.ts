import { expect, test } from "vitest";
import { auto } from "../../src/index.ts";
import { solveWork } from "../../src/solver/index.ts";
import { describeBrowser, form, reach, send, startSite, visitor } from "../support/browser.ts";
import { until } from "../support/engines/shared.ts";
import { UNDRIVEN } from "../support/engines/undriven.ts";
import { describeWith } from "../support/programs.ts";

// The default policy with less work. Without `minTime`, how soon a form is sent has no part in its score.
const gate = (options) => ({ challenge: auto({ minBits: 8, minTime: 0, ...options }) });

test("a plain script with solveWork gets through, with a score under 0.5", async () => {
  const site = await startSite({ gate: gate() });
  const challenge = await (await fetch(`${site.url}/captcha`)).json();
  const body = new URLSearchParams({ captcha_token: challenge.token, captcha_answer: await solveWork(challenge) });
  await fetch(`${site.url}/submit`, { method: "POST", body });
  expect(site.posts[0].verdict).toMatchObject({ ok: true, score: 0.4, signals: ["bot"] });
});

describeBrowser("auto() in a driven browser", (newPage) => {
  const visit = visitor(newPage);

  test("stock Playwright gets through, with a score under 0.5", async () => {
    const { page, site } = await visit({ gate: gate() });
    expect(await send(page)).toBe("ok");
    expect(site.posts[0].verdict).toMatchObject({ score: 0.4, signals: ["driven"] });
  });

  test("the widget tells the gate when navigator.webdriver is set, and only then", async () => {
    const queries = [];
    const routes = { "/captcha": (request) => void queries.push(new URL(request.url).searchParams.get("driven")) };
    await reach((await visit({ gate: gate(), routes })).page, "solved");
    const before = () => Object.defineProperty(navigator, "webdriver", { value: false });
    await reach((await visit({ gate: gate(), routes }, { before })).page, "solved");
    expect(queries).toEqual(["true", null]);
  });

  test("when the price rises during the work, the widget pays the new one without troubling the visitor", async () => {
    let underAttack = false;
    const routes = {
      "/captcha/solve": () => {
        underAttack = true;
      },
    };
    const before = () => {
      window.states = new Set();
      document.addEventListener("postern-state", ({ detail }) => window.states.add(detail.state));
    };
    const { page, site } = await visit({ gate: gate({ underAttack: () => underAttack }), routes }, { before });
    await reach(page, "solved");
    expect(site.issued.map(({ work }) => work.algorithm)).toEqual(["sha256", "argon2id"]);
    expect(await page.evaluate(() => [...window.states])).toEqual(["loading", "working", "checking", "solved"]);
    expect(await send(page)).toBe("ok");
  });
});

for (const { name, program, open } of UNDRIVEN) {
  describeWith(program, `${name} with Xvfb`, `auto() in ${name} that nothing drives`, () => {
    test("the score is 0.9, with no signal", { timeout: 180_000 }, async () => {
      const script = '<script>addEventListener("postern-solved", () => document.forms[0].requestSubmit())</script>';
      const site = await startSite({ gate: gate(), page: (widget) => script + form(widget) });
      await open(site.url);
      const { verdict } = await until("the form", () => site.posts[0], 170_000);
      expect(verdict).toMatchObject({ ok: true, score: 0.9, signals: [] });
    });
  });
}
