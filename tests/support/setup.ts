import fc from "fast-check";
import { vi } from "vitest";

// A fixed seed, so that a property which fails once fails every time.
fc.configureGlobal({ seed: 1729, numRuns: 200 });

// `npm test` passes on the checkout's .npmrc. What tests install must get its peers, as a user's project does.
delete process.env.npm_config_legacy_peer_deps;

// `npm run test:quick` runs many files in one process, and each must start as if it were alone.
vi.resetModules();
vi.restoreAllMocks();
vi.useRealTimers();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
