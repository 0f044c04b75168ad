import { defineConfig } from "vitest/config";
import { EACH_FILE, WHOLE_RUN } from "../support/settings.js";

export default defineConfig({
  test: {
    ...WHOLE_RUN,
    ...EACH_FILE,
    include: ["test/outside/**/*.test.js"],
    exclude: ["**/node_modules/**"],
    globalSetup: ["test/outside/announce-skips.js"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
