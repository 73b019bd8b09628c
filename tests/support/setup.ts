import fc from "fast-check";

// A fixed seed, so that a property which fails once fails every time.
fc.configureGlobal({ seed: 1729, numRuns: 200 });

// `npm test` passes on the checkout's .npmrc. What tests install must get its peers, as a user's project does.
delete process.env.npm_config_legacy_peer_deps;
