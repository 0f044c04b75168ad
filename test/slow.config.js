import { defineConfig } from "vitest/config";
import { EACH_FILE, SLOW, WHOLE_RUN } from "./support/settings.js";

export default defineConfig({ test: { ...WHOLE_RUN, ...EACH_FILE, include: SLOW } });
