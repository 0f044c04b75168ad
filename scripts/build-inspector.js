// Bundles the inspector into static files. They replace what tsc wrote in `dist/inspector/`.

import { dirname, join, relative, resolve } from "node:path";
import { build } from "vite";

const HOST = resolve("host");

/** An `embedded.js` exists only in `dist/`, where the module that it holds was compiled. */
const embeddedModules = () => ({
  name: "embedded-modules",
  resolveId: (id, importer) =>
    id.endsWith("/embedded.js")
      ? resolve("dist", relative(HOST, join(dirname(importer), id)))
      : null,
});

export async function buildInspector() {
  await build({
    configFile: false,
    root: join(HOST, "inspector"),
    base: "./",
    logLevel: "warn",
    plugins: [embeddedModules()],
    worker: { format: "es", plugins: () => [embeddedModules()] },
    build: {
      outDir: resolve("dist/inspector"),
      emptyOutDir: true,
      assetsInlineLimit: 0,
      modulePreload: false,
      license: { fileName: "licenses.md" },
    },
  });
}
