// Programs by today's toolchains on which the checker's verdict is wrong. Each test holds today's
// verdict, so that a fix fails it, and its comment gives the right one.

import { check } from "linmem/check";
import { describe, expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { compileZig } from "../support/zig.js";
import { FAULTY, scriptFor } from "./emscripten-programs.js";
import { runChecked } from "./run-checked.js";

const mainOf = (body) => `
  #include <malloc.h>
  #include <stdlib.h>
  #include <sys/mman.h>
  char *volatile block;
  int main(void) { ${body} }`;

async function verdictOn(source, flags, file = "main.c") {
  const script = await scriptFor("emcc4", file, source, flags.split(" "));
  const { status, stdout, report } = await runChecked(process.execPath, script);
  const findings = report.findings.map(({ kind, stack }) => `${kind} in ${stack[0].function}`);
  return { status, stdout, heapChecked: report.heapChecked, findings };
}

describe.skipIf(!tool("emcc4"))("known faults with Emscripten 4", () => {
  // The three faults should be found, or the heap be stated as not checked.
  test("mimalloc's heap passes as checked, though only the allocator under it is watched", async () => {
    const verdict = await verdictOn(FAULTY, "-g -sMALLOC=mimalloc -sALLOW_MEMORY_GROWTH");
    expect(verdict).toEqual({ status: 0, stdout: "done\n", heapChecked: true, findings: [] });
  });

  // It should be silent.
  test("the debug build of emmalloc's free is not recognised, and its work is reported", async () => {
    const source = mainOf("block = malloc(10); free(block);");
    const { findings } = await verdictOn(source, "-g -sMALLOC=emmalloc");
    expect(findings).toEqual(Array(6).fill(expect.stringMatching(/^heap-overflow in /)));
    expect(findings[0]).toBe("heap-overflow in emmalloc_free");
  });

  // It should be silent.
  test("emmalloc's mallinfo walks the heap, and is reported", async () => {
    const source = mainOf("block = malloc(10); return !mallinfo().uordblks;");
    const { findings } = await verdictOn(source, "-O1 -g -sMALLOC=emmalloc");
    expect(findings).toEqual(["heap-overflow in region_ceiling_size"]);
  });

  // It should be shown as the runtime's own fault, with status 0.
  test("munmap reads the block that it has freed, and that fails the program's run", async () => {
    const mapping = "mmap(0, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)";
    expect(await verdictOn(mainOf(`return munmap(${mapping}, 4096);`), "-g")).toMatchObject({
      status: 1,
      findings: ["use-after-free in __syscall_munmap"],
    });
  });
});

// The read should be found, and there is no leak.
test.skipIf(!tool("zig"))(
  "a known fault with Zig: a free that takes a size is not watched",
  async () => {
    const source = `
    const heap = @import("std").heap.wasm_allocator;
    export fn malloc(size: usize) ?[*]u8 { return (heap.alloc(u8, size) catch return null).ptr; }
    export fn free(block: [*]u8, size: usize) void { heap.free(block[0..size]); }
    export fn first(block: [*]u8) u8 { return block[0]; }`;
    const { instance, checker } = await check(await compileZig(source));
    const { malloc, free, first } = instance.exports;
    const block = malloc(8);
    free(block);
    first(block);
    const { findings, heapChecked } = checker.report();
    expect([findings.map(({ kind }) => kind), heapChecked]).toEqual([["leak"], true]);
  },
);
