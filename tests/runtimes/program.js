import { createGate, work } from "postern";
import { solveWork } from "postern/solver";
import { answerFor } from "postern/testing";

// At module scope, where workerd forbids randomness, timers and I/O.
const secret = "a secret for tests, 32 characters or more";
const gate = createGate({ secret });
const memoryHard = createGate({ secret, challenge: work({ algorithm: "argon2id", puzzles: 3, bits: 2 }) });

const get = (path) => gate.fetch(new Request(new URL(path, "http://app.test")));

async function describeMedia(path) {
  const response = await get(path);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return { type: response.headers.get("content-type"), start: String.fromCharCode(...bytes.subarray(0, 4)) };
}

/** The outcomes of sending one answer twice. */
async function sendTwice({ token }, answer, issuer = gate) {
  const verdicts = [await issuer.verify({ token, answer }), await issuer.verify({ token, answer })];
  return verdicts.map((verdict) => (verdict.ok ? verdict.kind : verdict.reason));
}

/** Memory-hard work: solved both ways, and with the answer to another challenge. */
async function exerciseArgon2() {
  const [first, second, third] = await Promise.all([1, 2, 3].map(() => memoryHard.issue()));
  const answer = await solveWork(first);
  return {
    solveWork: await sendTwice(first, answer, memoryHard),
    answerFor: await sendTwice(second, await answerFor(memoryHard, second), memoryHard),
    borrowed: await sendTwice(third, answer, memoryHard),
  };
}

/** Uses the library as a site would, and tells what came of it. */
export async function exercise() {
  const light = await (await get("/captcha")).json();
  const picture = await gate.issue({ kind: "image" });
  const sound = await gate.issue({ kind: "audio" });
  const widget = await get("/captcha/widget.js");
  const guessed = await gate.issue({ kind: "image" });
  return {
    png: picture.image.replace("data:image/png;base64,", ""),
    wav: await describeMedia(sound.audio),
    work: await sendTwice(light, await solveWork(light)),
    argon2: await exerciseArgon2(),
    picture: await sendTwice(picture, await answerFor(gate, picture)),
    sound: await sendTwice(sound, await answerFor(gate, sound)),
    widget: { status: widget.status, definesElement: (await widget.text()).includes("postern-captcha") },
    german: (await gate.verify({ token: guessed.token, answer: "?", locale: "de" })).message,
  };
}
