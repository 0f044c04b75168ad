import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { createSandbox } from "linmem";
import { build } from "vite";
import { quantile } from "../measure.js";

const pathOf = (name) => fileURLToPath(new URL(`../cold/${name}`, import.meta.url));
const node = (args, input) => Number(execFileSync(process.execPath, args, { input }));
const kilobytes = (name, bytes) => ({ name, value: bytes.length / 1000, unit: "KB" });

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "Size and start-up",
    prepare: ({ tiny }) => ({
      async figures() {
        const { bytes } = await createSandbox();
        const bundle = await bundleOf(pathOf("views-only.js"));
        if (node(["--input-type=module"], bundle) !== 2)
          throw new Error("the bundle does not work");
        const starts = Array.from({ length: tiny ? 1 : 21 }, () => node([pathOf("sandbox.js")]));
        return [
          kilobytes("built-in module", bytes),
          kilobytes("built-in module, gzipped", gzipSync(bytes)),
          kilobytes("bundle of structs and views", Buffer.from(bundle)),
          { ...kilobytes("bundle of structs and views, gzipped", gzipSync(bundle)), atMost: 10 },
          {
            name: "import and createSandbox",
            value: quantile(starts, 0.5),
            unit: "ms",
            atMost: 20,
          },
        ];
      },
    }),
  },
];

async function bundleOf(input) {
  const { output } = await build({
    configFile: false,
    logLevel: "warn",
    build: { write: false, modulePreload: false, rolldownOptions: { input } },
  });
  return output.find((chunk) => chunk.isEntry).code;
}
