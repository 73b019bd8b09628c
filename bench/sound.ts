import { audio, createGate } from "postern";
import { runSuite, SECRET } from "./harness.ts";

const gate = createGate({ secret: SECRET, challenge: audio(), rateLimit: false });

async function clip(): Promise<number> {
  const { audio: path } = await gate.issue();
  return (await (await gate.fetch(new Request(`http://localhost${path}`))).arrayBuffer()).byteLength;
}

await runSuite({
  title: "Issue a sound and serve its clip (no peer)",
  contenders: [{ name: "postern", run: clip, bytes: clip }],
});
