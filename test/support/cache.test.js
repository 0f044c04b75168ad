// A stale entry would make other tests pass without testing anything.

import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { compile, load } from "./assemblyscript.js";
import { recall, store } from "./cache.js";
import { runCompilerSync } from "./compiler.js";
import { ROOT, scratchDirectory } from "./scratch.js";
import { tool } from "./tools.js";
import { typeErrorsIn } from "./typescript.js";

let cache;
beforeEach(() => {
  vi.stubEnv("LINMEM_CACHE", (cache = scratchDirectory()));
  vi.stubEnv("LINMEM_NO_CACHE", "");
});
afterEach(() => vi.unstubAllEnvs());

test("an entry comes back under its own key alone, and not once it is damaged", () => {
  store(["a", 1], { bytes: Uint8Array.of(1, 2) });
  expect([recall(["a", 1]), recall(["a", 2])]).toEqual([{ bytes: Uint8Array.of(1, 2) }, undefined]);
  const path = join(cache, readdirSync(cache)[0]);
  writeFileSync(path, readFileSync(path).subarray(0, -1));
  expect(recall(["a", 1])).toBeUndefined();
});

describe.skipIf(!tool("clang"))("clang", () => {
  const FILES = {
    "a.c": '#include "b/c.h"\nint get(void) { return C + D; }',
    "b/c.h": "#define C 1",
  };

  function build(files, d) {
    const cwd = scratchDirectory({ ...FILES, ...files });
    const flags = ["--target=wasm32", "-g", "-nostdlib", "-Wl,--no-entry,--export=get"];
    runCompilerSync("clang", [...flags, `-DD=${d}`, "a.c", "-o", "a.wasm"], { cwd });
    const bytes = readFileSync(join(cwd, "a.wasm"));
    expect(bytes.includes(cwd), "the debug information names its directory").toBe(true);
    const value = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports.get();
    return { value, entries: readdirSync(cache).length };
  }

  test("runs again only for another header or flag", () => {
    expect(build({}, 10)).toEqual({ value: 11, entries: 1 });
    expect(build({}, 10)).toEqual({ value: 11, entries: 1 });
    expect(build({ "b/c.h": "#define C 2" }, 10)).toEqual({ value: 12, entries: 2 });
    expect(build({}, 20)).toEqual({ value: 21, entries: 3 });
  });
});

test("asc runs again when a file that it read has changed", async () => {
  const directory = scratchDirectory();
  const source = `export { value } from "./${relative(ROOT, directory)}/other";`;
  for (const value of [1, 2]) {
    writeFileSync(join(directory, "other.ts"), `export const value = ${value};`);
    const bytes = await compile(source, { transforms: [], flags: ["--runtime", "stub"] });
    expect((await load(bytes)).value.value).toBe(value);
  }
});

test("TypeScript runs again when a file that is imported has changed or appeared", () => {
  const cwd = scratchDirectory({ "a.ts": 'import { b } from "./b.js";\nb satisfies number;' });
  const errors = () => typeErrorsIn(cwd, ["a.ts"], { lib: ["es5"] });
  expect(errors()).toEqual([expect.stringContaining("Cannot find module")]);
  writeFileSync(join(cwd, "b.ts"), "export const b = 1;");
  expect(errors()).toEqual([]);
  writeFileSync(join(cwd, "b.ts"), 'export const b = "one";');
  expect(errors()).toEqual([expect.stringContaining("does not satisfy")]);
});
