import { readFileSync } from "node:fs";
import { build } from "esbuild";

const FILES = {
  jquery3: "jquery3/dist/jquery.min.js",
  jquery4: "jquery/dist/jquery.min.js",
  validation: "jquery-validation/dist/jquery.validate.min.js",
  htmx2: "htmx2/dist/htmx.min.js",
  htmx4: "htmx.org/dist/htmx.min.js",
  turbo: "@hotwired/turbo/dist/turbo.es2017-umd.js",
  idiomorph: "idiomorph/dist/idiomorph.min.js",
};

/** Routes for `startSite` that serve the real libraries. */
export const LIBRARY_ROUTES = Object.fromEntries(
  Object.entries(FILES).map(([name, file]) => [`/${name}.js`, readFileSync(`node_modules/${file}`, "utf8")]),
);

/** Script tags for libraries, by their names above. */
export const libraries = (...names) => names.map((name) => `<script src="/${name}.js"></script>`).join("");

/** Bundles a page's script, with the React component taken from source. */
export async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, loader: "jsx", resolveDir: process.cwd() },
    alias: { "postern/react": "./src/adapters/react.ts" },
    define: { "process.env.NODE_ENV": '"production"' },
    jsx: "automatic",
    bundle: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}
