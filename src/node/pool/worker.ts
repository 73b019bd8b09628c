// The thread that draws and writes its share of a pool.
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { workerData } from "node:worker_threads";
import { systemRandom } from "../../core/random.ts";
import { DONE, type Job, STOP } from "./create.ts";
import { picturesPath, sealAnswer } from "./format.ts";
import { pictureMaker } from "./recipe.ts";

const { folder, key, recipe, count, shared }: Job = workerData;
const make = pictureMaker(recipe, systemRandom());

for (let made = 0; made < count && Atomics.load(shared, STOP) === 0; made++) {
  const { answer, bytes } = await make();
  const path = join(picturesPath(folder), sealAnswer(key, answer));
  writeFileSync(`${path}.part`, bytes);
  renameSync(`${path}.part`, `${path}.png`);
  Atomics.add(shared, DONE, 1);
}
