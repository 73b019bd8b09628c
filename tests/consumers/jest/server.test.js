const { writeFileSync } = require("node:fs");
const { createServer } = require("node:http");
const { audio, createGate, image, question } = require("postern");
const { loadFont, loadQuestions, postern } = require("postern/node");
const { gif, jpeg, parseJpeg, png } = require("postern/pictures");
const { sqliteStore } = require("postern/stores/sqlite");
const { answerFor } = require("postern/testing");

const secret = "a secret for tests, 32 characters or more";
const get = (gate, path) => gate.fetch(new Request(`http://app.test${path}`));

test.each(Object.keys(require("postern/package.json").exports))("the entry %s loads", (entry) => {
  expect(typeof require(entry.replace(".", "postern"))).toBe("object");
});

test("the gate serves a voice and the widget", async () => {
  const gate = createGate({ secret, challenge: audio() });
  const sound = await get(gate, (await gate.issue({ locale: "fr" })).audio);
  expect((await sound.text()).slice(0, 4)).toBe("RIFF");
  expect(await (await get(gate, "/captcha/widget.js")).text()).toContain("postern-captcha");
});

test("a font file is drawn in each format", async () => {
  const font = await loadFont("font.woff");
  const draw = async (format) =>
    (await createGate({ secret, challenge: image({ font, format }) }).issue()).image.split(",")[1];
  expect(await draw(gif())).toMatch(/^R0lGOD/);
  expect(await draw(png({ compression: 9 }))).toMatch(/^iVBOR/);
  expect((await parseJpeg(Buffer.from(await draw(jpeg()), "base64"))).width).toBe(200);
});

test("a guarded server asks a question from a file, and keeps the token in SQLite", async () => {
  writeFileSync("questions.csv", "question,answer\nWhat colour is snow?,white\n");
  const store = sqliteStore("postern.db");
  const gate = createGate({ secret, store, challenge: question({ questions: await loadQuestions("questions.csv") }) });
  const protect = postern(gate).protect();
  const server = createServer(async (req, res) => (await protect(req, res)) && res.end());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const { token } = await gate.issue();
    const body = new URLSearchParams({ captcha_token: token, captcha_answer: await answerFor(gate, token) });
    const post = async () =>
      (await fetch(`http://127.0.0.1:${server.address().port}`, { method: "POST", body })).status;
    expect([await post(), await post()]).toEqual([200, 403]);
  } finally {
    server.close().closeAllConnections();
    await store.close();
  }
});
