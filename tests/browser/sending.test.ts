import { expect, test } from "vitest";
import { hidden, work } from "../../src/index.ts";
import { answerField, describeBrowser, form, reach, send, tokenIn, typeAnswer, visitor } from "../support/browser.ts";
import { word } from "../support/gates.ts";
import { LIBRARY_ROUTES, libraries } from "../support/page-libraries.ts";

const WORK = { challenge: work({ bits: 4 }) };
const PUZZLE = { challenge: word() };
const POST = 'fetch("/submit", { method: "POST", body: new FormData(form) }).then((reply) => reply.text())';

const scripted =
  (script, before = "") =>
  (widget) =>
    `${before}${form(widget)}<script>const form = document.forms[0], button = form.lastChild; ${script}</script>`;
const BY_FETCH = scripted(`form.onsubmit = (event) => { event.preventDefault(); ${POST}; };`);
const outcomes = (site) => site.posts.map(({ verdict }) => (verdict.ok ? "ok" : verdict.reason));
const sendButton = (page) => page.getByRole("button", { name: "Send" });
const result = (page) => page.locator("#result").textContent();

describeBrowser("a page's own way of sending", (newPage) => {
  const visit = (options) => visitor(newPage)({ ...options, routes: { ...LIBRARY_ROUTES, ...options.routes } });

  async function solve(page) {
    await typeAnswer(page, "sesame");
    await reach(page, "solved");
  }

  test.each([
    ["submit()", "form.submit()"],
    ["requestSubmit()", "form.requestSubmit()"],
    ["a click", "button.click()"],
    ["fetch", POST],
  ])("a handler that waits until the gate has been asked, and then uses %s, has the pass", async (_, finish) => {
    const layout = scripted(`let paid = false;
      form.onsubmit = (event) => paid || event.preventDefault();
      window.finish = () => { paid = true; ${finish}; };`);
    const { site, page } = await visit({ gate: PUZZLE, page: layout });
    await solve(page);
    await sendButton(page).click();
    for (let asked = 0; asked < 2; asked++) await page.waitForResponse(/status/);
    await page.evaluate("finish()");
    await expect.poll(() => outcomes(site)).toEqual(["ok"]);
  });

  test("a handler that outlasts the pass finds a good one at every moment", async () => {
    const { site, page } = await visit({ gate: { ...WORK, ttl: 4 }, page: scripted("form.onsubmit = () => false;") });
    await reach(page, "solved");
    await sendButton(page).click();
    const renewal = () =>
      new Promise((resolve) => {
        Object.defineProperty(document, "hidden", { value: true });
        const seen = [];
        addEventListener("postern-state", ({ detail }) => {
          seen.push(new FormData(document.forms[0]).get("captcha_token"));
          if (detail.state === "solved") resolve(seen);
        });
      });
    const seen = await page.evaluate(renewal);
    expect([new Set(seen).size, seen.includes("")]).toEqual([2, false]);
    expect((await site.gate.verify({ token: seen.at(-1) })).ok).toBe(true);
  });

  test.each(["", "new FormData(form);"])("a handler that submits again under a flag ends (%s)", async (read) => {
    const layout = scripted(`let flag = false;
      form.onsubmit = (event) => {
        if (flag) return;
        event.preventDefault();
        ${read}
        setTimeout(() => { flag = true; form.requestSubmit(); flag = false; });
      };`);
    const { page } = await visit({ gate: PUZZLE, page: layout });
    await solve(page);
    expect(await send(page)).toBe("ok");
  });

  test("jQuery Validation stops a submit, and the solved puzzle stays for the next", async () => {
    const script = '$(form).validate({ rules: { comment: "required" }, submitHandler: () => form.submit() });';
    const { site, page } = await visit({ gate: PUZZLE, page: scripted(script, libraries("jquery4", "validation")) });
    await solve(page);
    await sendButton(page).click();
    for (let asked = 0; asked < 2; asked++) await page.waitForResponse(/status/);
    await page.locator("[name=comment]").fill("now");
    expect([await send(page), site.issued.length]).toEqual(["ok", 1]);
  });

  test("in invisible mode: Send, type the answer, Send", async () => {
    const { site, page } = await visit({ gate: PUZZLE, html: { mode: "invisible" } });
    await sendButton(page).click();
    await answerField(page).fill("sesame");
    expect([await send(page), site.posts.length]).toEqual(["ok", 1]);
  });

  const BUSY = {
    "disables its button after the click": "button.onclick = () => setTimeout(() => { button.disabled = true; });",
    "disables its button after the submit":
      'addEventListener("submit", () => setTimeout(() => { button.disabled = true; }), true);',
    "disables every control":
      'button.onclick = () => setTimeout(() => { for (const field of form.querySelectorAll("[name]")) field.disabled = true; });',
    "replaces its button": 'button.onclick = () => setTimeout(() => button.replaceWith("Sending"));',
  };
  test.each(Object.keys(BUSY).flatMap((how) => ["inline", "invisible"].map((mode) => [how, mode])))(
    "a page that %s keeps its values, and the held submit resumes (%s)",
    async (how, mode) => {
      const script = `form.noValidate = true; Object.assign(button, { name: "choice", value: "publish" }); ${BUSY[how]}`;
      const { site, page } = await visit({ gate: PUZZLE, html: { mode }, page: scripted(script) });
      await page.getByLabel("Comment").fill("kept");
      await reach(page, "ready");
      await sendButton(page).click();
      await typeAnswer(page, "sesame");
      expect(await result(page)).toBe("ok");
      expect(Object.fromEntries(site.posts[0].fields)).toMatchObject({ choice: "publish", comment: "kept" });
    },
  );

  test.each(["htmx2", "htmx4"].flatMap((htmx) => ["<form", "<button"].map((tag) => [htmx, tag])))(
    "%s on the %s> sends the same form three times running",
    async (htmx, tag) => {
      const layout = (widget) =>
        `${libraries(htmx)}${form(widget).replace(tag, `${tag} hx-post="/submit" hx-target="#log" hx-swap="beforeend"`)}<div id="log"></div>`;
      const { site, page } = await visit({ gate: WORK, page: layout });
      for (const count of [0, 1, 2]) {
        await sendButton(page).click();
        await page.locator("#result").nth(count).waitFor();
      }
      expect(outcomes(site)).toEqual(["ok", "ok", "ok"]);
    },
  );

  test("a second sending does not share the pass of one that the server has yet to verify", async () => {
    let arrived = 0;
    let release = null;
    const both = new Promise((resolve) => {
      release = resolve;
    });
    const routes = { "/submit": () => (++arrived === 2 ? release() : both) };
    const { site, page } = await visit({ gate: WORK, page: BY_FETCH, routes });
    for (const count of [1, 2]) {
      await page.getByLabel("Comment").fill(`message ${count}`);
      await page.getByLabel("Comment").press("Enter");
      await expect.poll(() => arrived).toBe(count);
    }
    await expect.poll(() => outcomes(site)).toEqual(["ok", "ok"]);
  });

  test.each([
    ["a submit handler", BY_FETCH],
    ["a click handler", scripted(`button.type = "button"; button.onclick = () => ${POST};`)],
    [
      "htmx",
      (widget) => libraries("htmx2") + form(widget).replace("<button", '<button hx-post="/submit" hx-swap="none"'),
    ],
  ])("a double click posts once through %s", async (_, layout) => {
    const { site, page } = await visit({ gate: WORK, page: layout });
    await reach(page, "solved");
    const first = await tokenIn(page);
    await sendButton(page).dblclick({ delay: 60 });
    await expect.poll(async () => ![first, ""].includes(await tokenIn(page))).toBe(true);
    await page.getByLabel("Comment").fill("second");
    await sendButton(page).click();
    await expect.poll(() => site.posts.map(({ fields }) => fields.get("comment"))).toEqual(["", "second"]);
    expect(outcomes(site)).toEqual(["ok", "ok"]);
  });

  test.each([
    ["form.submit()", WORK],
    ["HTMLFormElement.prototype.submit.call(form)", WORK],
    ['$(form).trigger("submit")', WORK],
    ["form.submit()", { challenge: hidden({ minTime: 1 }) }],
  ])("%s is held for an invisible check (%#)", async (call, gate) => {
    const { page } = await visit({ gate, html: { mode: "invisible" }, page: scripted("", libraries("jquery4")) });
    await page.evaluate(`void ${call}`);
    expect(await result(page)).toBe("ok");
  });

  test("another form's submit() and a formnovalidate button are left alone", async () => {
    const layout = (widget) => form(`${widget}<button formnovalidate>Draft</button>`) + form("");
    const { site, page } = await visit({ gate: PUZZLE, page: layout });
    await page.getByRole("button", { name: "Draft" }).click();
    expect(await result(page)).toBe("missing");
    await page.goto(site.url);
    await page.evaluate("document.forms[1].submit()");
    expect(await result(page)).toBe("missing");
  });

  test("an htmx button beside the submit button does not wait for a puzzle", async () => {
    const extra = '<button type="button" hx-post="/row" hx-swap="outerHTML">Add a row</button>';
    const routes = { "/row": () => new Response("<p id=row>row</p>") };
    const layout = (widget) => libraries("htmx2") + form(extra + widget);
    const { page } = await visit({ gate: PUZZLE, html: { mode: "invisible" }, page: layout, routes });
    await page.getByRole("button", { name: "Add a row" }).click();
    expect(await page.locator("#row").textContent()).toBe("row");
  });

  test("execute() gives a fresh pass once the last is spent, with no reset", async () => {
    const { site, widget } = await visit({ gate: WORK, html: { mode: "invisible" }, page: (markup) => markup });
    for (let round = 0; round < 3; round++) {
      expect((await site.gate.verify({ token: await widget.evaluate((element) => element.execute()) })).ok).toBe(true);
    }
  });

  test("a gate that cannot say whether a pass is spent, as version 0.1, still gives a second one", async () => {
    const routes = { "/captcha/status": () => Response.json({ ok: false, reason: "invalid" }, { status: 404 }) };
    const { site, page } = await visit({ gate: PUZZLE, page: BY_FETCH, routes });
    await solve(page);
    await Promise.all([page.waitForResponse(/status/), sendButton(page).click()]);
    await reach(page, "solved");
    await page.getByLabel("Comment").fill("again");
    await sendButton(page).click();
    await solve(page);
    await sendButton(page).click();
    await expect.poll(() => outcomes(site)).toEqual(["ok", "ok"]);
  });

  test.each([429, 503])("a solved puzzle is kept and sent while the gate answers %d", async (status) => {
    const routes = { "/captcha/status": () => Response.json({ ok: false, reason: "unavailable" }, { status }) };
    const script = "form.onsubmit = () => new FormData(form).get('comment') !== '';";
    const { page } = await visit({ gate: PUZZLE, page: scripted(script), routes });
    await solve(page);
    await Promise.all([page.waitForResponse(/status/), sendButton(page).click()]);
    await page.getByLabel("Comment").fill("now");
    expect(await send(page)).toBe("ok");
  });
});
