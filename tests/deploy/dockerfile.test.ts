import { cpSync, existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freePort, run, start, tempFolder } from "../support/run.ts";

const INSTRUCTIONS = readFileSync("Dockerfile", "utf8")
  .replace(/^#.*\n/gm, "")
  .replaceAll("\\\n", "")
  .split("\n")
  .filter(Boolean)
  .map((line) => /^(\w+) (.*)/.exec(line).slice(1));

const CONTEXT = [...readFileSync(".dockerignore", "utf8").matchAll(/^!(.+)/gm)].map(([, path]) => path);

/** Follows the Dockerfile with this machine's Node and user, and with `root` in the place of `/`. */
async function followSteps(root) {
  const rooted = (text) => text.replace(/(?<=^|[ =])\/(?=build|app|data|usr\/local\/bin)/g, `${root}/`);
  const bin = join(root, "usr/local/bin");
  mkdirSync(bin, { recursive: true });
  // The variables that `npm test` sets would make npm work on the checkout.
  const inherited = Object.keys(process.env).filter((name) =>
    /^POSTERN_|^npm_(?:package|config_local_prefix)/.test(name),
  );
  const env = {
    ...process.env,
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    PATH: [bin, ...process.env.PATH.split(delimiter).filter((path) => !path.includes("node_modules"))].join(delimiter),
    npm_config_prefer_offline: "true",
  };
  const image = { env, cwd: root };

  for (const [name, given] of INSTRUCTIONS) {
    const text = rooted(given);
    if (name === "WORKDIR") {
      image.cwd = text;
      mkdirSync(text, { recursive: true });
    } else if (name === "COPY") {
      const sources = text.split(" ").filter((word) => !word.startsWith("--"));
      const target = sources.pop();
      if (!text.startsWith("--from")) expect(CONTEXT).toEqual(expect.arrayContaining(sources));
      const filter = (path) => text.startsWith("--from") || basename(path) !== "generated";
      for (const source of sources) {
        const to = join(image.cwd, target, target.endsWith("/") ? basename(source) : "");
        cpSync(source, to, { recursive: true, verbatimSymlinks: true, filter });
      }
    } else if (name === "RUN") {
      await run("sh", ["-c", text.replace("-o 1000 -g 1000", "")], image);
    } else if (name === "ENV") {
      Object.assign(env, Object.fromEntries(text.split(" ").map((pair) => pair.split("="))));
    }
  }
  return image;
}

const last = (wanted) => INSTRUCTIONS.findLast(([name]) => name === wanted)[1];

test.skipIf(process.platform !== "linux")(
  "the Dockerfile's steps make a server that starts, passes its health check and stops",
  { timeout: 600_000 },
  async () => {
    const root = tempFolder();
    const image = await followSteps(root);
    Object.assign(image.env, { PORT: String(await freePort()), POSTERN_HOST: "127.0.0.1" });
    const has = (name) => existsSync(join(root, "app/node_modules", name));
    expect(["pg", "ioredis", "redis", "typescript", "react"].filter(has)).toEqual(["pg", "ioredis"]);
    expect(last("USER")).toBe("1000:1000");

    const healthCheck = () => run("sh", ["-c", last("HEALTHCHECK").split(" CMD ")[1]], image);
    await expect(healthCheck()).rejects.toMatchObject({ code: 1 });
    const [program, ...args] = [...JSON.parse(last("ENTRYPOINT")), ...JSON.parse(last("CMD"))];
    const server = start(program, args, image);
    onTestFinished(() => server.stop("SIGKILL"));
    await server.until(() => healthCheck().then(() => true));
    await server.until(() => server.output().includes("listening on"));
    expect(await run("postern", ["site", "add", "Shop", "--hostname", "shop.test"], image)).toContain("Site key");
    expect(statSync(join(root, last("VOLUME"), "postern.db")).isFile()).toBe(true);
    expect(await server.stop()).toBe(0);
  },
);
