import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { run, runModule, tempFolder } from "./support/run.ts";

test("the showcase draws the picture in the manual", async () => {
  const path = join(tempFolder(), "showcase.png");
  await run(process.execPath, ["examples/graphics/showcase.js", path]);
  const [drawn, shown] = [path, "docs/images/showcase.png"].map((file) => PNG.sync.read(readFileSync(file)).data);
  expect(drawn.equals(shown), "run examples/graphics/showcase.js docs/images/showcase.png").toBe(true);
});

test("the drawing manual's sample makes a PNG", async () => {
  const sample = readFileSync("docs/graphics.md", "utf8").match(/```js\n(.*?)```/s)[1];
  const printed = await runModule(`${sample}\nconsole.log(Buffer.from(png).toString("base64"));`);
  expect(PNG.sync.read(Buffer.from(printed, "base64"))).toMatchObject({ width: 640, height: 480 });
});
