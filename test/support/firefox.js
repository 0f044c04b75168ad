// Firefox, through Puppeteer: Playwright asks for commands that the extended support release lacks.
// Puppeteer is installed with `test/outside/`, so only tests there can use this.

import { createRequire } from "node:module";
import { tool } from "./tools.js";

const require = createRequire(new URL("../outside/package.json", import.meta.url));

/** Use it under `test.skipIf(!tool("firefox"))`. The pages are Puppeteer's, not Playwright's. */
export function launchFirefox({ colorScheme = "light", width = 1280, height = 720 } = {}) {
  return require("puppeteer-core").launch({
    browser: "firefox",
    executablePath: tool("firefox"),
    defaultViewport: { width, height },
    extraPrefsFirefox: {
      "layout.css.prefers-color-scheme.content-override": colorScheme === "dark" ? 0 : 1,
    },
  });
}
