import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { describeBrowser } from "../support/browser.ts";

const { outputFiles } = await build({
  entryPoints: ["src/graphics/bgi/canvas.ts"],
  bundle: true,
  write: false,
  globalName: "bgi",
});

describeBrowser("a screen on a canvas", (newPage) => {
  async function open(style = "") {
    const page = await newPage();
    await page.setContent(`<body style="margin:0"><canvas style="display:block;${style}"></canvas>`);
    await page.addScriptTag({
      content: `${outputFiles[0].text}
      var canvas = document.querySelector("canvas");
      var shown = { raster: { width: 100, height: 50, pixels: new Uint8Array(5000), palette: [0x102030, 0x405060] } };
      var view = bgi.attachCanvas(shown, canvas);
      var settled = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
      var red = (x = 0, y = 0) => settled().then(() => canvas.getContext("2d").getImageData(x, y, 1, 1).data[0]);`,
    });
    return page;
  }

  test("follows pixels, palette and size until it is detached", async () => {
    const page = await open();
    expect(await page.evaluate("red()")).toBe(0x10);
    expect(await page.evaluate("shown.raster.pixels[0] = 1; red()")).toBe(0x40);
    expect(await page.evaluate("shown.raster.palette[1] = 0x770000; red()")).toBe(0x77);
    await page.evaluate("shown.raster = { width: 8, height: 4, pixels: new Uint8Array(32), palette: [0x550000] }");
    expect(await page.evaluate("red().then((red) => [red, canvas.width, canvas.height])")).toEqual([0x55, 8, 4]);
    expect(await page.evaluate("view.detach(); shown.raster.palette = [0]; red()")).toBe(0x55);
  });

  test("the pointer shows on the canvas and stays out of the screen's pixels", async () => {
    const page = await open();
    expect(await page.evaluate("view.mouse.setPosition(10, 10); view.mouse.show(); red(12, 17)")).toBe(255);
    expect(await page.evaluate("shown.raster.pixels.some(Boolean)")).toBe(false);
    expect(await page.evaluate("view.mouse.hide(); red(12, 17)")).toBe(0x10);
    expect(await page.evaluate("view.detach(); canvas.style.cursor")).toBe("");
  });

  test("the mouse allows for size, border, padding and transform", async () => {
    const page = await open("width:200px;height:150px;border:5px solid;padding:10px;scale:2;transform-origin:0 0");
    await page.mouse.move(2 * (15 + 70.5 * 2), 2 * (15 + 20.5 * 3));
    await page.mouse.down({ button: "middle" });
    await page.mouse.down({ button: "right" });
    expect(await page.evaluate("view.mouse.read()")).toEqual({ x: 70, y: 20, buttons: 6 });
    await page.mouse.move(900, 600);
    for (const button of ["middle", "right"]) await page.mouse.up({ button });
    expect(await page.evaluate("view.mouse.read()")).toEqual({ x: 99, y: 49, buttons: 0 });
  });

  test("the manual's program steers a ball with the arrows, and then waits for a key", async () => {
    const contents = readFileSync("docs/graphics.md", "utf8").match(/## The keyboard.*?```js\n(.*?)```/s)[1];
    const program = await build({ stdin: { contents, resolveDir: "." }, bundle: true, write: false, format: "esm" });
    const page = await newPage();
    await page.setContent(`<canvas></canvas><script type="module">${program.outputFiles[0].text}</script>`);
    const read = (canvas, box) =>
      canvas
        .getContext("2d")
        .getImageData(...box)
        .data.some((level, i) => i % 4 === 0 && level > 0);
    const isLit = (x, y, size = 1) =>
      expect.poll(() => page.locator("canvas").evaluate(read, [x, y, size, size]), { timeout: 8000 });

    await isLit(320, 175).toBe(true);
    for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft", "M", "ArrowRight"]) await page.keyboard.press(key);
    await page.keyboard.press("Escape");
    await isLit(10, 10, 8).toBe(true);
    await isLit(380, 175).toBe(true);
    await isLit(320, 175).toBe(false);
    await page.keyboard.press("Space");
    await isLit(10, 10, 8).toBe(false);
  });

  test("keys typed into a field stay there, and Tab leaves the canvas", async () => {
    const page = await open();
    await page.evaluate(`document.body.append(document.createElement("input")); view.kbhit(); settled()`);
    await page.locator("input").pressSequentially("ab");
    expect([await page.evaluate("view.kbhit()"), await page.locator("input").inputValue()]).toEqual([false, "ab"]);
    await page.keyboard.press("Shift+Tab");
    for (const key of ["c", "Tab", "d"]) await page.keyboard.press(key);
    expect(await page.evaluate("Promise.all([view.getch(), view.getch(), view.kbhit()])")).toEqual([99, 9, false]);
    expect(await page.evaluate("view.detach(); canvas.hasAttribute('tabindex')")).toBe(false);
  });

  test("the browser keeps its keys until the program first asks for one", async () => {
    const page = await open();
    await page.evaluate(
      "var prevented = []; addEventListener('keydown', (event) => prevented.push(event.defaultPrevented))",
    );
    await page.keyboard.press("ArrowDown");
    expect(await page.evaluate("view.kbhit()")).toBe(true);
    await page.keyboard.press("ArrowDown");
    expect(await page.evaluate("prevented")).toEqual([false, true]);
  });

  test("delay waits, and detaching rejects all that waits", async () => {
    const page = await open();
    expect(
      await page.evaluate("Promise.race([view.delay(1e12).then(() => 'long'), view.delay(30).then(() => 'short')])"),
    ).toBe("short");
    const reasons = await page.evaluate(`
      var calls = [view.delay(NaN), view.delay(60000), view.getch()];
      view.detach();
      Promise.all([...calls, view.delay(0)].map((call) => call.catch((error) => error.name)))`);
    expect(reasons).toEqual(["RangeError", "AbortError", "AbortError", "AbortError"]);
  });
});
