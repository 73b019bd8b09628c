import { availableParallelism } from "node:os";
import { type Command, UsageError } from "./command.ts";
import { progressBar } from "./progress.ts";

const INTERRUPTED = 130;

export const poolCreate: Command = {
  name: "pool create",
  operands: ["DIR"],
  summary: "Draw pictures ahead of time",
  flags: {
    count: { value: "N", help: "Pictures that the pool should hold; an existing pool is topped up" },
    kind: { value: "KIND", help: "image (default) or math" },
    style: { value: "STYLE", help: "A picture style, such as circle" },
    difficulty: { value: "LEVEL", help: "easy, normal (default) or hard" },
    length: { value: "N", help: "Characters in a code" },
    alphabet: { value: "TEXT", help: "The characters of a code" },
    width: { value: "N", help: "In pixels" },
    height: { value: "N", help: "In pixels" },
    "key-file": { value: "FILE", help: "The key to the answers (default: DIR.key)" },
    threads: { value: "N", help: "Default: one per core" },
  },
  async run(input) {
    const { fillPool } = await import("../node/pool/create.ts");
    const { defaultKeyPath, MAX_ANSWER_BYTES, POOL_KINDS } = await import("../node/pool/format.ts");
    const [folder] = input.operands;
    const count = input.integer("count", 1, 1_000_000);
    if (count === undefined) throw new UsageError("--count is required");
    const keyFile = input.text("key-file") ?? defaultKeyPath(folder);
    const given = Object.entries({
      style: input.text("style"),
      difficulty: input.text("difficulty"),
      alphabet: input.text("alphabet"),
      length: input.integer("length", 1, MAX_ANSWER_BYTES),
      width: input.integer("width", 1, 10_000),
      height: input.integer("height", 1, 10_000),
    });
    const options = Object.fromEntries(given.filter(([, value]) => value !== undefined));

    const interrupt = new AbortController();
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => interrupt.abort());
    const bar = progressBar(count);
    const total = await fillPool({
      folder,
      keyFile,
      count,
      recipe: { kind: input.choice("kind", POOL_KINDS) ?? "image", options },
      threads: input.integer("threads", 1, 256) ?? availableParallelism(),
      workerFile: new URL("./pool-worker.js", import.meta.url),
      signal: interrupt.signal,
      onProgress: bar.update,
    }).finally(bar.end);

    console.log(`${folder} holds ${total} pictures. Keep ${keyFile} secret: it opens the answers.`);
    if (total >= count) return;
    console.log("Interrupted. The pool is usable; run the command again to finish it.");
    process.exitCode = INTERRUPTED;
  },
};
