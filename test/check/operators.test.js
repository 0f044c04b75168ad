// Which builds of C++ have `mismatched-free` checked. The corpus has the faults themselves.

import { CheckedModule } from "linmem/check";
import { describe, expect, test } from "vitest";
import { compileC } from "../support/clang.js";
import { tool } from "../support/tools.js";
import { hideLevel, throughBinaryen } from "./compilers.js";
import { runCase } from "./corpus/host.js";

const KIND = "mismatched-free";
const HEAD = `
  #include <stdlib.h>
  #define CASE(name) __attribute__((export_name(#name))) void name(int bad)
  void *volatile hidden;
  template <typename T> T *hide(T *pointer) { hidden = pointer; return (T *)hidden; }
  struct Counted { int value; ~Counted() { hidden = 0; } };
`;
const CASES = `
  CASE(pairs) {
    delete hide(new int);
    delete[] hide(new int[3]);
    delete[] hide(new Counted[3]);
    free(hide(malloc(3)));
  }
  CASE(array_as_one) { delete hide(new int[4]); }
  CASE(one_with_no_cookie) { delete[] hide(new Counted); }
`;
const OWN_NEW = `
  __attribute__((noinline)) void *operator new(size_t size) { return malloc(size); }
  void *operator new[](size_t size) { return malloc(size); }
`;
const OWN_DELETE = `
  void operator delete(void *block) noexcept { free(block); }
  void operator delete[](void *block) noexcept { free(block); }
`;
const O2 = hideLevel("-O2");
const CPP = ["-xc++", "-fno-exceptions", "-fno-sized-deallocation", "-w", "-lc++", "-lc++abi"];

const build = (flags, operators = "") => compileC(HEAD + operators + CASES, [...flags, ...CPP]);

function run(bytes, name) {
  const module = new CheckedModule(bytes);
  const { checker } = runCase((imports) => module.instantiateSync(imports), name, 0);
  const { findings, modules, live } = checker.report();
  const { checked, unchecked } = modules[0];
  const gap = unchecked.find(({ kinds }) => kinds.includes(KIND))?.reason;
  return { findings, live, isChecked: checked.includes(KIND), gap };
}

function optimiseWithNames(module, binaryen) {
  const hadNames = binaryen.getDebugInfo();
  binaryen.setDebugInfo(true);
  module.runPasses(["strip-dwarf"]);
  module.optimize();
  const optimised = module.emitBinary();
  binaryen.setDebugInfo(hadNames);
  return optimised;
}

describe.skipIf(!tool("clang"))(KIND, () => {
  test("is checked in an unoptimised build with no -g, and the block is freed", () => {
    const bytes = build(["-O0"]);
    const message = /^delete of 0x\w+, a block of 16 bytes from new\[\], which needs delete\[\]$/;
    expect(run(bytes, "array_as_one")).toMatchObject({
      isChecked: true,
      findings: [{ kind: KIND, message: expect.stringMatching(message) }],
      live: { blocks: 0 },
    });
    const { findings, live } = run(bytes, "one_with_no_cookie");
    expect(findings.at(-1)).toMatchObject({ kind: KIND, block: { size: 4 } });
    expect(live.blocks).toBe(0);
  });

  test.each([
    ["its own operators", () => build([...O2, "-g"], OWN_NEW + OWN_DELETE), /its own operator/],
    ["optimised code and no -g", () => build(O2), /may have been inlined/],
  ])("is not checked with %s, and the header says why", (_, compile, reason) => {
    expect(run(compile(), "pairs")).toMatchObject({
      findings: [],
      isChecked: false,
      gap: expect.stringMatching(reason),
    });
  });

  test("is silent where only delete is the program's, and was inlined", () => {
    const bytes = build([...O2, "-g", "-fvisibility-global-new-delete-hidden"], OWN_DELETE);
    expect(run(bytes, "pairs").findings).toEqual([]);
  });

  test("is silent, and not claimed, after wasm-opt", async () => {
    const bytes = await throughBinaryen(build(["-O0", "-g"]), optimiseWithNames);
    expect(run(bytes, "pairs")).toMatchObject({ findings: [], isChecked: false });
  });

  test("is not mentioned where no operator has a name", () => {
    const bytes = build(["-O0", "-Wl,--strip-all"]);
    expect(run(bytes, "pairs")).toMatchObject({ findings: [], isChecked: false, gap: undefined });
  });
});
