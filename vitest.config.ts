import { defineConfig } from "vitest/config";

export default defineConfig({
  ssr: { resolve: { conditions: ["postern-source", "node"] } },
  test: {
    include: ["src/**/*.test.ts", "tests/**/*.test.ts"],
    setupFiles: ["tests/support/setup.ts"],
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 300_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000 } },
  },
});
