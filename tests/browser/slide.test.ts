import { slide } from "../../src/index.ts";
import { describePuzzle } from "../support/puzzle-browser.ts";

const tapPlace = (steps) => [50 + steps * 6, 160];

describePuzzle(slide, {
  tapPlace,
  dragPath: (steps) => [0, steps / 2, steps].map(tapPlace),
  plainOptions: { decoys: 0 },
});
