// Runs each script in generate/, or those named as arguments. They write the git-ignored `generated` folders.
import { readdirSync } from "node:fs";

const all = readdirSync(new URL("generate", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const wanted = process.argv.slice(2);
for (const name of wanted.length > 0 ? wanted : all.sort()) await import(`./generate/${name}.ts`);
