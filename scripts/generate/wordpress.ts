// Zips the WordPress plugin, as a file and as a module, so that the console offers it without reading a file.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { writeModule } from "../write-module.ts";

const FOLDER = "integrations/wordpress";

const paths = readdirSync(`${FOLDER}/postern`, { recursive: true, encoding: "utf8" })
  .filter((path) => /\.(?:php|js|css|txt)$/.test(path))
  .map((path) => `postern/${path.replaceAll("\\", "/")}`)
  .sort();
const files = Object.fromEntries(paths.map((path) => [path, readFileSync(`${FOLDER}/${path}`)]));
// A fixed date, in local time as the format has it, so that the same sources give the same bytes anywhere.
const zip = zipSync({ ...files, "postern/LICENSE": readFileSync("LICENSE") }, { level: 9, mtime: new Date(2020, 0) });

mkdirSync(`${FOLDER}/generated`, { recursive: true });
writeFileSync(`${FOLDER}/generated/postern.zip`, zip);
writeModule(
  "src/server/generated/wordpress.ts",
  "scripts/generate/wordpress.ts",
  `/** Base64. */\nexport const WORDPRESS_ZIP: string = "${Buffer.from(zip).toString("base64")}";`,
);
