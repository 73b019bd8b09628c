import { createGate } from "postern";
import { solveWork } from "postern/solver";
import { answerFor } from "postern/testing";

// At module scope, where workerd forbids randomness, timers and I/O.
const gate = createGate({ secret: "a secret for tests, 32 characters or more" });

const get = (path) => gate.fetch(new Request(new URL(path, "http://app.test")));

async function describeMedia(path) {
  const response = await get(path);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return { type: response.headers.get("content-type"), start: String.fromCharCode(...bytes.subarray(0, 4)) };
}

/** The outcomes of sending one answer twice. */
async function sendTwice({ token }, answer) {
  const verdicts = [await gate.verify({ token, answer }), await gate.verify({ token, answer })];
  return verdicts.map((verdict) => (verdict.ok ? verdict.kind : verdict.reason));
}

/** Uses the library as a site would, and tells what came of it. */
export async function exercise() {
  const work = await (await get("/captcha")).json();
  const picture = await gate.issue({ kind: "image" });
  const sound = await gate.issue({ kind: "audio" });
  const widget = await get("/captcha/widget.js");
  const guessed = await gate.issue({ kind: "image" });
  return {
    png: picture.image.replace("data:image/png;base64,", ""),
    wav: await describeMedia(sound.audio),
    work: await sendTwice(work, await solveWork(work)),
    picture: await sendTwice(picture, await answerFor(gate, picture)),
    sound: await sendTwice(sound, await answerFor(gate, sound)),
    widget: { status: widget.status, definesElement: (await widget.text()).includes("postern-captcha") },
    german: (await gate.verify({ token: guessed.token, answer: "?", locale: "de" })).message,
  };
}
