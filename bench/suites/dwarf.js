import { readFileSync } from "node:fs";
import { layoutsOf } from "../../dist/binary/layouts.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { moduleOfSections } from "../../test/support/wasm-bytes.js";

const MODULE = new URL(
  "../../node_modules/web-tree-sitter/debug/web-tree-sitter.wasm",
  import.meta.url,
);

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title:
      "Reading the types of web-tree-sitter's 0.8 MB debug module, and of its units ten times over",
    unit: "copy",
    goals: [{ subject: "ten copies at once", baseline: "one at a time", within: 1.25 }],

    async prepare({ tiny }) {
      const copies = tiny ? 2 : 10;
      const small = new WasmFile(readFileSync(MODULE));
      const large = new WasmFile(
        moduleOfSections({
          ".debug_info": Buffer.concat(Array(copies).fill(small.custom(".debug_info"))),
          ".debug_abbrev": small.custom(".debug_abbrev"),
          ".debug_str": small.custom(".debug_str"),
        }),
      );
      const totalSize = (file) =>
        Object.values(layoutsOf(file)).reduce((sum, type) => sum + type.size, 0);
      return {
        operations: copies,
        contenders: {
          "ten copies at once": () => totalSize(large),
          "one at a time": () => Array.from({ length: copies }, () => totalSize(small)).at(-1),
        },
      };
    },
  },
];
