// Bundles the sketch pad and serves it on this computer: node examples/graphics/sketch-pad/serve.mjs
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

const folder = fileURLToPath(new URL(".", import.meta.url));
const bundler = await context({
  absWorkingDir: folder,
  entryPoints: ["pad.js"],
  outfile: "bundle.js",
  bundle: true,
  format: "esm",
  write: false,
});
const { port } = await bundler.serve({ servedir: folder, host: "127.0.0.1", port: Number(process.env.PORT ?? 0) });
console.log(`Sketch pad: http://127.0.0.1:${port}/`);
