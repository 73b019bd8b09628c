import express from "express";
import helmet from "helmet";
import { expect, onTestFinished, test } from "vitest";
import { postern } from "../../src/adapters/express.ts";
import { audio, createGate, icons, image, question, work } from "../../src/index.ts";
import { answerField, describeBrowser, form, html, reach, send, typeAnswer, visitor } from "../support/browser.ts";
import { SECRET, word } from "../support/gates.ts";
import { listen } from "../support/http.ts";

const NO_WAIT = { alternativeWait: 0 };
const status = (page) => page.getByRole("status").textContent();
const refusal = (reason, more, init) => Response.json({ ok: false, reason, message: `${reason}.`, ...more }, init);

/** Work that no browser can do, as memory-hard work where there is no WebAssembly. */
const impossible = (name) => ({
  ...word("", name),
  create: () => ({ state: "", prompt: "", show: { work: { algorithm: "unknown" } } }),
});

describeBrowser("when something fails", (newPage) => {
  const visit = visitor(newPage);

  test.each([
    ["an ordinary page", {}],
    ["a page that requires CORP", { "cross-origin-embedder-policy": "require-corp" }],
  ])("a gate behind helmet() on another origin shows its picture and plays its sound in %s", async (_, headers) => {
    const gate = createGate({ secret: SECRET, challenge: image(), origins: () => true });
    const server = express().use(helmet(), postern(gate)).listen(0, "127.0.0.1");
    onTestFinished(() => server.close().closeAllConnections());
    await new Promise((resolve) => server.on("listening", resolve));
    const script = `<script type="module" src="http://127.0.0.1:${server.address().port}/captcha/widget.js"></script>`;
    const page = await newPage();
    await page.goto(await listen(() => html(script + form("<postern-captcha></postern-captcha>"), headers)));
    await page.locator("img").evaluate((img) => img.decode());
    await page.getByRole("button", { name: "Listen instead" }).click();
    await page.getByRole("button", { name: "Play the sound" }).click();
    await expect.poll(() => page.locator("audio").evaluate((sound) => sound.currentTime)).toBeGreaterThan(0);
  });

  test.each([image, icons, audio])("media of %o that fails says so, and another kind is on offer", async (kind) => {
    const gate = { challenge: [kind(), word()], rateLimit: NO_WAIT };
    const { page } = await visit({ gate, headers: { "content-security-policy": "img-src 'none'; media-src 'none'" } });
    if (kind === audio) await page.getByRole("button", { name: "Play the sound" }).click();
    await page.getByText("The picture or sound is not available").waitFor();
    await page.getByRole("button", { name: "word" }).click();
    await page.getByLabel("Say the word").fill("sesame");
    expect(await send(page)).toBe("ok");
  });

  test.each([
    ["the app's own page", () => html("<p>App</p>"), "status 200, text/html"],
    ["nothing", () => new Response(null, { status: 404 }), "status 404"],
  ])("a dev server that answers with %s is named in the console", async (_, reply, named) => {
    const { site, page } = await visit({ html: { mode: "checkbox" }, routes: { "/captcha": reply } });
    const logged = page.waitForEvent("console", (line) => line.text().startsWith("postern-captcha"));
    await page.getByRole("checkbox").click();
    expect((await logged).text()).toMatch(new RegExp(`${site.url}/captcha\\?.*${named}`));
  });

  test("an answer that did not reach the gate can be sent again", async () => {
    let down = true;
    const routes = { "/captcha/solve": () => down && new Response("", { status: 502 }) };
    const { site, page } = await visit({ gate: { challenge: word() }, routes });
    await typeAnswer(page, "sesame");
    await page.getByText("could not be loaded").waitFor();
    down = false;
    expect([await send(page), site.issued.length]).toEqual(["ok", 1]);
  });

  test("a view that could not be fetched is fetched again", async () => {
    const { page } = await visit({ gate: { challenge: word() }, html: { mode: "checkbox" } });
    await page.route(/parts/, (route) => route.abort());
    await page.getByRole("checkbox").click();
    await reach(page, "error");
    await page.unroute(/parts/);
    await page.getByRole("button", { name: "Try again" }).click();
    await answerField(page).fill("sesame");
    expect(await send(page)).toBe("ok");
  });

  test("the typed view arrives in a browser that remembers its address as failed", async () => {
    const { page } = await visit({ gate: { challenge: word() }, html: { mode: "checkbox" } });
    await page.route(/typed-\w+\.js$/, (route) => route.abort());
    await page.getByRole("checkbox").click();
    await answerField(page).fill("sesame");
    expect(await send(page)).toBe("ok");
  });

  test("work that the gate calls expired is done again, unseen and with no other kind", async () => {
    let answers = 0;
    const routes = { "/captcha/solve": () => ++answers <= 5 && refusal("expired") };
    const { site, page } = await visit({ gate: { challenge: [work({ bits: 2 }), word()] }, routes });
    expect(await send(page)).toBe("ok");
    expect(site.issued.map(({ kind }) => kind)).toEqual(Array(6).fill("work"));
  });

  test("a gate that calls every answer expired is not asked for ever", async () => {
    const routes = { "/captcha/solve": () => refusal("expired") };
    const { site, page } = await visit({ gate: { challenge: work({ bits: 2 }) }, routes });
    await reach(page, "error");
    expect([await status(page), site.issued.length]).toEqual(["expired.", 10]);
  });

  test("after a puzzle that the gate calls expired, work takes over and the held form is sent", async () => {
    const [puzzle, background] = [word(), work({ bits: 2 })];
    let risen = false;
    const challenge = {
      challenges: [puzzle, background],
      offer: async () => ({ challenges: risen ? [background] : [puzzle] }),
      review: async () => ({}),
    };
    function raisePrices() {
      if (risen) return undefined;
      risen = true;
      return refusal("expired");
    }
    const { site, page } = await visit({ gate: { challenge }, routes: { "/captcha/solve": raisePrices } });
    await answerField(page).fill("sesame");
    expect([await send(page), site.posts[0].verdict.kind]).toEqual(["ok", "work"]);
  });

  test("where work cannot run, each other kind is tried in turn", async () => {
    const challenge = [impossible("first"), impossible("second"), word("", "closed"), word()];
    const closed = ({ url }) => url.includes("kind=closed") && refusal("rate-limited", { retryAfter: 60 });
    const { site, page } = await visit({ gate: { challenge, rateLimit: NO_WAIT }, routes: { "/captcha": closed } });
    await answerField(page).fill("sesame");
    expect(await send(page)).toBe("ok");
    expect(site.issued.map(({ kind }) => kind)).toEqual(["first", "second", "word"]);
  });

  test("if all others are refused, the visitor is told when to return, and the widget then tries again", async () => {
    const waits = { late: 900, word: 300 };
    function limit({ url }) {
      const retryAfter = waits[new URL(url).searchParams.get("kind")];
      return retryAfter && refusal("rate-limited", { retryAfter }, { status: 429 });
    }
    const gate = { challenge: [impossible("first"), word("", "late"), word()], rateLimit: NO_WAIT };
    const options = { gate, html: { mode: "invisible", locale: "de" }, routes: { "/captcha": limit } };
    const { site, page } = await visit(options, { context: { timezoneId: "UTC" } });
    await page.clock.install({ time: Date.UTC(2030, 0, 1, 14) });
    await page.getByLabel("Comment").fill("kept");
    await reach(page, "error");
    expect(await status(page)).toMatch(/^rate-limited\. Nächster Versuch um 14:05:\d\d\.$/);
    delete waits.word;
    await page.clock.fastForward(300_000);
    await answerField(page).fill("sesame");
    expect([await send(page), site.posts[0].fields.get("comment")]).toEqual(["ok", "kept"]);
  });

  test("a generated question is announced as English to a visitor in another language", async () => {
    const { page } = await visit({ gate: { challenge: [image(), question()] }, html: { locale: "de" } });
    await page.getByRole("button", { name: "Frage beantworten (Englisch)" }).click();
    await page.locator("[part=prompt][lang=en]").waitFor();
    expect(await page.locator("[part=view] p").textContent()).toBe("Frage beantworten (Englisch)");
  });
});
