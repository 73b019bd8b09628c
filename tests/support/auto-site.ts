import { auto } from "../../src/index.ts";
import { outcome, testGate } from "./gates.ts";

/** A gate with the default auto() that takes every answer as right. Each visitor is in a /24 of their own. */
export function site(options = {}, gateOptions = {}) {
  const ladder = auto(options);
  const challenge = { ...ladder, challenges: ladder.challenges.map((kind) => ({ ...kind, judge: () => true })) };
  const made = testGate({ challenge, ...gateOptions });
  let visitors = 0;
  const stranger = () => `20.${(++visitors >> 8) & 255}.${visitors & 255}.1`;
  const ask = (ip = stranger(), kind = undefined) => made.gate.issue({ client: { ip }, kind, inline: false });
  const answer = ({ token }) => outcome(made.gate.solve({ token, answer: "right" }));
  const priceFor = async (ip) => (await ask(ip)).work.algorithm;
  /** Lets visitors pass, and counts those who did so by light work. */
  async function visit(count, address = () => undefined) {
    let cheap = 0;
    for (let index = 0; index < count; index++) {
      const challenge = await ask(address(index));
      if ((await answer(challenge)) === "ok" && challenge.work?.algorithm === "sha256") cheap++;
    }
    return cheap;
  }
  return { ...made, ask, answer, priceFor, visit };
}
