// Joins the modules of the `linmem` entry into one file, `dist/core.js`: Node takes about a
// millisecond for each file that it imports. Every module that went in is left as a list of
// re-exports, so the other entries share its classes and its state.

import { dirname, relative, resolve } from "node:path";
import { rolldown } from "rolldown";

const DIST = resolve("dist");

/** What the entry loads on demand stays where it is. */
const onlyStaticImports = (modules) => ({
  name: "only-static-imports",
  resolveDynamicImport: (id, importer) => ({
    id: id.startsWith(".") ? resolve(dirname(importer), id) : id,
    external: true,
  }),
  moduleParsed: ({ id }) => void modules.push(id),
});

export async function bundleEntry() {
  const modules = [];
  await (
    await rolldown({ input: "dist/index.js", plugins: [onlyStaticImports(modules)] })
  ).generate();
  const input = Object.fromEntries(modules.map((id) => [relative(DIST, id).slice(0, -3), id]));
  const bundle = await rolldown({
    input,
    plugins: [onlyStaticImports([])],
    preserveEntrySignatures: "strict",
  });
  await bundle.write({
    dir: DIST,
    chunkFileNames: "core.js",
    minifyInternalExports: false,
    comments: { jsdoc: false },
    codeSplitting: { groups: [{ name: "core" }] },
  });
}
