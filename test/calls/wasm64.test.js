import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { runCompilerSync } from "../support/compiler.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

/** A module with nothing but a 64-bit memory. */
const PROBE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 5, 3, 1, 4, 0);
const hasMemory64 = WebAssembly.validate(PROBE);

describe.skipIf(!tool("clang"))("in a wasm64 module, allocation and calls work", () => {
  let wasm;
  beforeAll(() => {
    const cwd = scratchDirectory();
    wasm = join(cwd, "library.wasm");
    const flags = ["--target=wasm64", "-nostdlib", "-ffreestanding", "-Wl,--no-entry,--export-all"];
    runCompilerSync("clang", [...flags, join(ROOT, "test/calls/wasm64.c"), "-o", "library.wasm"], {
      cwd,
    });
  });

  function run(setup) {
    const flags = hasMemory64 ? [] : ["--experimental-wasm-memory64"];
    const args = [...flags, join(ROOT, "test/calls/wasm64-cases.js"), wasm, setup];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    return stdout + stderr;
  }

  test.each(["exported", "named", "wrapped"])("with its allocator %s", (setup) => {
    expect(run(setup)).toBe("0 live\n");
  });

  // Behind the flag, an engine's typed arrays end at 4 GiB.
  test.skipIf(!hasMemory64)("past 4 GiB", () => {
    expect(run("high")).toBe("0 live\n");
  });
});
