import { CheckedModule, formatReport } from "linmem/check";
import { beforeAll, describe, expect, test } from "vitest";
import { compileC } from "../support/clang.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { byClang } from "./differential/builds.js";
import { testSilence } from "./frames/compare.js";
import { randomProgram } from "./frames/random-programs.js";

const SOURCE = `
#include <string.h>
#define APART __attribute__((noinline))
__attribute__((import_module("env"), import_name("leave"))) void leave(void);
APART int sum(const char *bytes, int size) { int s = 0; while (size--) s += *bytes++; return s; }
APART int clear(int size) {
  char b[8];
  memset(b, 1, size);
  return sum(b, 8);
}
int poke(int at) { volatile char b[16]; b[at] = 1; return b[0]; }
APART int descend(int depth, int how) {
  char own[24];
  memset(own, depth, sizeof own);
  if (depth == 0 && how == 1) leave();
  if (depth == 0 && how == 2) __builtin_trap();
  return (depth ? descend(depth - 1, how) : 0) + sum(own, sizeof own);
}
int wide(void) { char all[2000]; memset(all, 1, sizeof all); return sum(all, sizeof all); }
int through_the_host(void) { leave(); return wide(); }`;

const LEVELS = {
  debug: ["-O0", "-g"],
  optimised: ["-Xclang", "-O2", "-g"],
  nameless: ["-Xclang", "-O2", "-Wl,--strip-all"],
};

describe.skipIf(!tool("clang"))("frames", () => {
  const modules = {};
  beforeAll(() => {
    const exported = ["-mmutable-globals", "-Wl,--export=__stack_pointer"];
    for (const [name, flags] of Object.entries(LEVELS))
      modules[name] = new CheckedModule(compileC(SOURCE, [...flags, ...exported]));
  });

  function start(level, leave = () => {}) {
    const { instance, checker } = modules[level].instantiateSync({ env: { leave } });
    const findings = () => checker.report({ leaks: false }).findings;
    return { ...instance.exports, checker, findings };
  }

  test.each([12, 400])("a memset of %i bytes is one finding, which names the array", (size) => {
    const { clear, findings, malloc } = start("debug");
    malloc(10);
    clear(8);
    expect(findings()).toEqual([]);
    clear(size);
    expect(findings()).toMatchObject([
      {
        kind: "stack-buffer-overflow",
        access: "write",
        size,
        count: 1,
        variable: { kind: "local", name: "b", function: "clear", size: 8 },
      },
    ]);
    const [{ message, stack }] = findings();
    expect(message).toMatch(
      new RegExp(`by memset, which ends ${size - 8} bytes after \`b\`, a local of 8 bytes at 0x`),
    );
    expect(stack[0]).toMatchObject({ function: "clear", line: 8 });
  });

  test.each(["optimised", "nameless"])("an %s build shows what leaves its frame", (level) => {
    for (const run of [(m) => m.clear(40), (m) => m.poke(16), (m) => m.poke(-1)]) {
      const module = start(level);
      module.clear(8);
      module.poke(15);
      expect(module.findings()).toEqual([]);
      run(module);
      expect(module.findings()[0]).toMatchObject({
        kind: "stack-buffer-overflow",
        variable: { kind: "frame", size: 16 },
      });
    }
  });

  test("the header says how closely the stack is checked", () => {
    const header = (level) => formatReport(start(level).checker.report()).replace(/\s+/g, " ");
    expect(start("debug").checker.modules[0].stackLevel).toBe("variable");
    expect(header("debug")).toContain("each variable of the unoptimised C and C++");
    expect(start("nameless").checker.modules[0].stackLevel).toBe("frame");
    expect(header("nameless")).toContain("only what leaves its frame");
    expect(header("nameless")).toContain("stack-overflow is running out of stack");
  });

  describe.each(Object.keys(LEVELS))("in the %s build", (level) => {
    const thrower = () => {
      throw new Error("thrown");
    };

    test.each([1, 2])("frames that an exception or a trap left raise nothing (%i)", (how) => {
      const { descend, wide, poke, findings, __stack_pointer: pointer } = start(level, thrower);
      const top = pointer.value;
      for (let turn = 0; turn < 100; turn++) {
        expect(() => descend(5, how)).toThrow();
        pointer.value = top;
        expect(wide()).toBe(2000);
      }
      expect([findings(), pointer.value]).toEqual([[], top]);
      poke(40);
      expect(findings()).toMatchObject([{ kind: "stack-buffer-overflow" }]);
    });

    test("nor do those under a host function that caught what was thrown", () => {
      const module = start(level, () => expect(() => module.descend(5, 2)).toThrow());
      expect(module.through_the_host()).toBe(2000);
      expect(module.findings()).toEqual([]);
    });

    test("red zones leave a deep recursion 98% of its stack, and no part of a stack leak", () => {
      const { descend, checker, findings } = start(level);
      const frame = 32;
      descend(Math.floor((0.98 * 0x1_0000) / frame) - 1, 0);
      expect(findings()).toEqual([]);
      expect(() => descend(2, 2)).toThrow();
      expect(checker.report().findings).toMatchObject([{ kind: "stack-leak", size: 3 * frame }]);
    });
  });
});

for (const [index, build] of [
  byClang("clang", "-O0 -g"),
  byClang("clang", "-O2", { wasmOpt: true }),
].entries())
  testSilence(`random program ${SEED + index}`, randomProgram(SEED + index), build);
