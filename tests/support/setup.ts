import fc from "fast-check";

// A fixed seed, so that a property which fails once fails every time.
fc.configureGlobal({ seed: 1729, numRuns: 200 });
