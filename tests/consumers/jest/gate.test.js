const postern = require("postern");
const { solveWork } = require("postern/solver");
const { answerFor } = require("postern/testing");

const { createGate, work } = postern;
const secret = "a secret for tests, 32 characters or more";

test.each(["auto", "work", "image", "math", "audio", "icons", "slide", "rotate", "question"])(
  "%s is issued in German, and verified once",
  async (kind) => {
    let now = Date.now();
    const options = { auto: { minBits: 2 }, work: { bits: 2 } }[kind];
    const gate = createGate({ secret, challenge: postern[kind](options), now: () => now });
    const { token } = await gate.issue({ locale: "de" });
    const attempt = { token, answer: await answerFor(gate, token), locale: "de" };
    now += 20_000;
    expect((await gate.verify(attempt)).ok).toBe(true);
    expect(await gate.verify(attempt)).toMatchObject({ reason: "spent", message: expect.stringContaining("Sie") });
  },
);

test("a picture is a PNG", async () => {
  const { image } = await createGate({ secret, challenge: postern.image() }).issue();
  expect(image).toMatch(/^data:image\/png;base64,iVBOR/);
});

test.each(["sha256", "argon2id"])("%s work is solved and verified", async (algorithm) => {
  const gate = createGate({ secret, challenge: work({ algorithm, puzzles: 2, bits: 1 }) });
  const challenge = await gate.issue();
  expect((await gate.verify({ token: challenge.token, answer: await solveWork(challenge) })).ok).toBe(true);
});
