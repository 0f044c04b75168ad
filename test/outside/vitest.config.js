import { defineConfig } from "vitest/config";
import usual from "../../vitest.config.js";

export default defineConfig({
  test: {
    ...usual.test,
    include: ["test/outside/**/*.test.js"],
    exclude: ["**/node_modules/**"],
    globalSetup: ["test/outside/announce-skips.js"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
