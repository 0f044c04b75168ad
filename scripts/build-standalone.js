// Joins `linmem/page` and all that it imports into `dist/standalone/`, for a page with no bundler.

import { resolve } from "node:path";
import { build } from "vite";

/** Vite would leave an empty module in place of one of Node's. */
const refuseNode = () => ({
  name: "refuse-node",
  enforce: "pre",
  resolveId(id, importer) {
    if (id.startsWith("node:")) this.error(`${importer} imports ${id}, which a page lacks`);
  },
});

export async function buildStandalone() {
  await build({
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    plugins: [refuseNode()],
    build: {
      outDir: resolve("dist/standalone"),
      lib: { entry: { linmem: resolve("dist/page/index.js") }, formats: ["es"] },
      license: { fileName: "licenses.md" },
      rolldownOptions: {
        checks: { ineffectiveDynamicImport: false },
        output: { chunkFileNames: "linmem-[name].js", minify: true },
      },
    },
  });
}
