import { createGate, sameAnswer } from "../../src/index.ts";

export const SECRET = "a secret for tests, 32 characters or more";

/** A kind with one fixed answer, built as a user would build one. */
export const word = (answer = "sesame", name = "word") => ({
  name,
  create: () => ({ state: answer, prompt: "Say the word" }),
  judge: (state, typed) => sameAnswer(state, typed),
  solve: (state) => state,
});

/** A gate on a clock that the test moves, with the events that it reports. */
export function testGate(options = {}) {
  let time = Date.UTC(2030, 0, 1);
  const events = [];
  const gate = createGate({
    secret: SECRET,
    challenge: word(),
    now: () => time,
    onEvent: (event) => events.push(event),
    ...options,
  });
  const advance = (seconds) => {
    time += seconds * 1000;
  };
  return { gate, events, advance };
}

/** `ok`, or the reason of a refusal. */
export const outcome = async (verdict) => ((await verdict).ok ? "ok" : (await verdict).reason);
