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
});
