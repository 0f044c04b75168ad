// What every run of the tests has in common, and which files each run takes.

/** These would add two minutes or more to `npm test`. `npm run test:slow` runs them. */
export const SLOW = [
  "test/bench/suites.test.js",
  "test/check/corpus-more.test.js",
  "test/inspector/{analysis,files,memory,race,source}.test.js",
  "test/package/*.test.js",
  "test/register/real-modules.test.js",
  "test/vitest/check.test.js",
];

/** These change `expect`, a global or linmem's own settings, so each needs a process to itself. */
export const ISOLATED = [
  // From Node 22, each checked instance sets off a full collection, which a small heap makes quick.
  "test/check/{corpus,probes,stack}.test.js",
  "test/memory/{*without-*,closures,decoder}.test.js",
  "test/vitest/*.test.js",
];

export const EACH_FILE = {
  setupFiles: ["test/support/seed.js", "test/support/tidy.js"],
  // Many tests run a compiler.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Many tests make much garbage, which a larger young generation collects less often.
  execArgv: ["--min-semi-space-size=64", "--max-semi-space-size=64"],
  // Tests load the built package as Node does, not through Vite.
  server: { deps: { external: [/\/dist\//] } },
};

export const WHOLE_RUN = {
  globalSetup: ["test/support/announce-skips.js"],
  reporters: ["dot"],
  // Much of the time goes in waiting for other processes, so no core is left free.
  maxWorkers: "100%",
};
