// Bundles the inspector twice: into static files, which replace what tsc wrote in `dist/inspector/`,
// and into the text that a user's page loads.

import { writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "vite";

const HOST = resolve("host");
const NEW_WORKER = /new Worker\(\s*new URL\(\s*("[^"]+"),\s*import\.meta\.url,?\s*\),[^)]*\)/g;
const ONE_FILE = { output: { codeSplitting: false } };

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
      // It is served from the user's own disk.
      chunkSizeWarningLimit: Infinity,
      modulePreload: false,
      license: { fileName: "licenses.md" },
    },
  });
}

/** Each worker's code goes into the script that starts it, since it has no URL to be fetched from. */
const inlineWorkers = () => ({
  name: "inline-workers",
  enforce: "pre",
  transform(code) {
    const imports = [];
    const replaced = code.replace(NEW_WORKER, (_, quoted) => {
      const name = `InlineWorker${imports.length}`;
      imports.push(`import ${name} from "${JSON.parse(quoted)}?worker&inline";`);
      return `new ${name}()`;
    });
    return imports.length > 0 ? [replaced, ...imports].join("\n") : null;
  },
});

/** As text, it passes through any bundler unchanged, and runs in a frame of its own. */
export async function buildEmbeddedInspector() {
  const plugins = () => [embeddedModules(), inlineWorkers()];
  const { output } = await build({
    configFile: false,
    root: join(HOST, "inspector"),
    logLevel: "warn",
    plugins: plugins(),
    worker: { format: "es", plugins, rolldownOptions: ONE_FILE },
    build: {
      write: false,
      assetsInlineLimit: Infinity,
      chunkSizeWarningLimit: Infinity,
      cssCodeSplit: false,
      modulePreload: false,
      rolldownOptions: { input: join(HOST, "inspector/embedded.tsx"), ...ONE_FILE },
    },
  });
  const script = output.find(({ type }) => type === "chunk");
  const styles = output.find(({ fileName }) => fileName.endsWith(".css"));
  const others = output.filter((file) => file !== script && file !== styles);
  if (others.length > 0)
    throw new Error(`a page could not load ${others.map(({ fileName }) => fileName).join(", ")}`);
  writeFileSync(
    "dist/page/inspector-text.js",
    `export const script = ${JSON.stringify(script.code)};\n` +
      `export const styles = ${JSON.stringify(styles.source)};\n`,
  );
}
