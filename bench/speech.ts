// How much of the English clips Debian's pocketsphinx understands, when it is told to expect six digits.
import { audio } from "postern";
import { recognitionRate } from "../tests/support/speech.ts";

const CLIPS = 200;
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

console.log(`\npocketsphinx on ${CLIPS} clips; background 0 is the control`);
for (const background of [0, 0.5, 1]) {
  const { codes, digits } = await recognitionRate(audio({ background }), CLIPS);
  console.log(`  background ${background}: ${percent(codes)} of codes, ${percent(digits)} of digits`);
}
