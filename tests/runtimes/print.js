import { exercise } from "./program.js";

console.log(JSON.stringify(await exercise()));
