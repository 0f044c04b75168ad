import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // These need packages of their own: see `npm run test:outside`.
    exclude: ["test/outside/**"],
    globalSetup: ["test/support/announce-skips.js"],
    setupFiles: ["test/support/seed.js"],
    reporters: ["dot"],
    // Much of the time goes in waiting for other processes, so no core is left free.
    maxWorkers: "100%",
    // Many tests run a compiler.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests load the built package as Node does, not through Vite.
    server: { deps: { external: [/\/dist\//] } },
  },
});
