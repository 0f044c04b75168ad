import { defineConfig } from "vitest/config";
import { EACH_FILE, ISOLATED, SLOW, WHOLE_RUN } from "./test/support/settings.js";

const elsewhere = [...SLOW, "test/outside/**"];

export default defineConfig({
  test: {
    ...WHOLE_RUN,
    projects: [
      { test: { ...EACH_FILE, name: "isolated", include: ISOLATED, exclude: elsewhere } },
      {
        test: {
          ...EACH_FILE,
          name: "shared",
          include: ["test/**/*.test.js"],
          exclude: [...ISOLATED, ...elsewhere],
          // AssemblyScript's compiler takes seconds to load and to warm up.
          isolate: false,
        },
      },
    ],
  },
});
