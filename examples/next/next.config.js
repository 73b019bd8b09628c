import { fileURLToPath } from "node:url";

export default {
  output: "standalone",
  // This folder lies inside another project, which Next.js would otherwise take for the root.
  outputFileTracingRoot: fileURLToPath(new URL(".", import.meta.url)),
};
