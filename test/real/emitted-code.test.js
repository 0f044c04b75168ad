// Types that other people wrote, emitted in each language and given to that language's compiler.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readLayouts, struct, verify } from "linmem";
import { emit } from "linmem/codegen";
import { readHeader } from "linmem/header";
import { beforeAll, describe, expect, test } from "vitest";
import { clangComplaints, compileClasses } from "../codegen/judges.js";
import { importDefinitions, typeErrors } from "../codegen/judges.js";
import { compileRust } from "../support/rustc.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

/** Read from a copy, since the rest of /usr/include is for this machine and not for WebAssembly. */
function header(name, ...others) {
  const read = (each) => [each, readFileSync(join("/usr/include", each))];
  const directory = scratchDirectory(Object.fromEntries([name, ...others].map(read)));
  return readHeader(join(directory, name), { compiler: tool("clang") });
}

const INPUTS = [
  {
    name: "wasi/api.h",
    needs: ["clang"],
    read: () => header("wasm32-wasi/wasi/api.h"),
    sizes: { __wasi_filestat_t: 64, __wasi_subscription_t: 48 },
  },
  {
    name: "sqlite3.h",
    needs: ["clang", "headers"],
    read: () => header("sqlite3.h"),
    sizes: { sqlite3_vfs: 88, sqlite3_index_info: 72 },
  },
  {
    name: "zlib.h",
    needs: ["clang", "headers"],
    read: () => header("zlib.h", "zconf.h"),
    sizes: { z_stream_s: 56, gz_header_s: 52 },
  },
  {
    name: "a Rust module",
    needs: ["rustc"],
    read: () => readLayouts(compileRust(readFileSync(join(ROOT, "test/real/shapes.rs")))),
    sizes: { Shape: 32, Wire: 5, Line: 32, Event: 16 },
  },
  {
    name: "web-tree-sitter",
    needs: [],
    read: () =>
      readLayouts(
        readFileSync(join(ROOT, "node_modules/web-tree-sitter/debug/web-tree-sitter.wasm")),
      ),
    sizes: { TSNode: 24, TSRange: 24 },
  },
];

const isRecord = ({ kind }) => ["struct", "union", "tagged"].includes(kind);
const measure = ({ size, align }) => `${size}/${align}`;

for (const { name, needs, read, sizes } of INPUTS) {
  describe.skipIf(!needs.every(tool))(name, () => {
    let layouts, types;
    beforeAll(async () => {
      layouts = await read();
      types = [...new Set(Object.values(layouts))];
    });

    test.skipIf(!tool("clang"))("the C compiles, and its assertions pass and can fail", () => {
      const source = emit("c", layouts);
      expect(clangComplaints(source)).toBe("");
      for (const [type, size] of Object.entries(sizes)) {
        expect(source).toContain(`_Static_assert(sizeof(${type}) == ${size},`);
      }
      const [first] = Object.keys(sizes);
      const faulty = source.replace(`struct ${first} {`, "$& char planted;");
      expect(clangComplaints(faulty)).toContain(`"offset of ${first}.`);
    });

    test("the TypeScript type-checks, and verifies against its source", async () => {
      const source = emit("ts", layouts);
      expect(typeErrors(source)).toEqual([]);
      const exported = Object.values(await importDefinitions(source));
      const byName = new Map(exported.map((type) => [type.name, type]));
      const definitions = types.map((type) => byName.get(type.name));
      const summary = (type) => `${type.kind} ${type.name} ${measure(type)}`;
      expect(definitions.map(summary)).toEqual(types.map(summary));
      const report = await verify(layouts, { definitions });
      expect(report.types.flatMap((type) => type.mismatches)).toEqual([]);
      expect(report.types.length).toBe(types.filter(({ kind }) => kind !== "opaque").length);
    });

    test("the AssemblyScript compiles to the same sizes", async () => {
      // Each is a field of one struct, so it is found whatever its name was escaped to.
      const records = types.filter(isRecord);
      const fields = records.map((type, index) => [`type${index}`, type]);
      const index = struct("Index", Object.fromEntries(fields));
      const { Index } = await compileClasses(emit("as", [index, ...types]));
      expect(Index.fields.map(({ type }) => measure(type))).toEqual(records.map(measure));
    });
  });
}
