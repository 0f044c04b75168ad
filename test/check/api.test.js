import { CheckedModule, check } from "linmem/check";
import { describe, expect, test } from "vitest";
import { failureOf } from "../support/failure.js";
import { ACCESSES, assemble, heapModule, start } from "./wat.js";

const HEAP = heapModule();
const THIS_FILE = expect.stringMatching(/api\.test\.js$/);
const hex = (address) => `0x${address.toString(16)}`;

describe("a finding", () => {
  test("says what was accessed, in which block, and who allocated, freed and used it", async () => {
    const { instance, checker } = await check(HEAP, {}, { name: "app.wasm" });
    const { make, release, poke } = instance.exports;
    const block = make(10);
    release(block);
    poke(block + 3);
    const { findings } = checker.report();
    const from = (name) => [{ function: name, module: "app.wasm" }, { file: THIS_FILE }];
    const [{ stack, block: found }] = findings;
    expect(findings).toMatchObject([
      {
        kind: "use-after-free",
        message: `write of 1 byte at ${hex(block + 3)}, 3 bytes into a freed block of 10 bytes at ${hex(block)}`,
        block: { address: block, size: 10, allocator: "malloc" },
      },
    ]);
    const tops = [stack, found.site, found.freedAt].map((frames) => frames.slice(0, 2));
    expect(tops).toMatchObject(["poke", "make", "release"].map(from));
    expect(JSON.parse(JSON.stringify(findings))).toEqual(findings);
  });

  test.each([
    ["i64.load32_s offset=5", "(drop (i64.load32_s offset=5 $at))", "read", 4, 0x34],
    ["f64.store offset=1", "(f64.store offset=1 $at (f64.const 1))", "write", 8, 0x39],
    ["v128.load64_splat offset=1", "(drop (v128.load64_splat offset=1 $at))", "read", 8, 0xfd],
    ["v128.load32_zero offset=5", "(drop (v128.load32_zero offset=5 $at))", "read", 4, 0xfd],
    ["v128.load16x4_s offset=1", "(drop (v128.load16x4_s offset=1 $at))", "read", 8, 0xfd],
    [
      "v128.load8_lane offset=8",
      "(drop (v128.load8_lane offset=8 1 $at (v128.const i64x2 0 0)))",
      "read",
      1,
      0xfd,
    ],
    [
      "i64.atomic.rmw16.xchg_u offset=8",
      "(drop (i64.atomic.rmw16.xchg_u offset=8 $at (i64.const 1)))",
      "write",
      2,
      0xfe,
    ],
    [
      "memory.atomic.notify offset=8",
      "(drop (memory.atomic.notify offset=8 $at (i32.const 1)))",
      "read",
      4,
      0xfe,
    ],
    ["memory.init", "(memory.init $text $at (i32.const 0) (i32.const 9))", "write", 9, 0xfc],
  ])("without source has the text and place of %s", (instruction, code, access, size, opcode) => {
    const more = `(data $text "ninebytes")
      (func (export "run") (param i32) ${code.replace("$at", "(local.get 0)")})`;
    const bytes = heapModule({ more });
    const { make, run, findings } = start(bytes);
    run(make(16));
    expect(findings()).toEqual([]);
    run(make(8));
    expect(findings()).toMatchObject([{ kind: "heap-overflow", instruction, access, size }]);
    expect(bytes[findings()[0].stack[0].offset]).toBe(opcode);
  });

  test("is counted again for the same place and site, and is new for another of either", () => {
    const { make, makeDouble, peek, poke, findings } = start(HEAP);
    for (let i = 0; i < 3; i++) poke(make(4) + 4);
    const end = makeDouble(2) + 4;
    for (let i = 0; i < 1000; i++) poke(end);
    peek(end);
    const summary = ({ stack, block, count }) => [stack[0].function, block.site[0].function, count];
    expect(findings().map(summary)).toEqual([
      ["poke", "make", 3],
      ["poke", "makeDouble", 1000],
      ["peek", "makeDouble", 1],
    ]);
  });

  test("of a leak is true only of its moment", () => {
    const { make, release, checker } = start(HEAP);
    const block = make(10);
    const report = checker.report();
    expect(report.findings).toMatchObject([{ kind: "leak", address: block, size: 10 }]);
    expect(checker.report()).toEqual(report);
    release(block);
    expect(checker.report().findings).toEqual([]);
  });
});

describe("a checked instance", () => {
  test("has the module's own exports, in their order, and no others", () => {
    const more = `(table (export "table") 1 funcref) (elem (i32.const 0) $makeDouble)
      (global (export "answer") i32 (i32.const 42))`;
    const bytes = heapModule({ more });
    const { instance, checker } = new CheckedModule(bytes).instantiateSync();
    const plain = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    const { exports } = instance;
    expect(instance).toBeInstanceOf(WebAssembly.Instance);
    expect(Object.keys(exports)).toEqual(Object.keys(plain.exports));
    expect([Object.isFrozen(exports), Object.getPrototypeOf(exports)]).toEqual([true, null]);
    expect(exports.answer.value).toBe(42);
    expect(exports.table.get(0)).toBe(exports.makeDouble);
    expect(checker.memory).toBe(exports.memory);
  });

  test("has a checker of its own", () => {
    const module = new CheckedModule(HEAP);
    const [first, second] = [module.instantiateSync(), module.instantiateSync()];
    first.instance.exports.poke(0);
    expect(first.checker.report().findings).toHaveLength(1);
    expect(second.checker.report().findings).toEqual([]);
  });

  test("shares the checker of an imported memory with the other modules that use it", () => {
    const imported = `(import "env" "memory" (memory 1))`;
    const imports = Object.freeze({
      env: Object.freeze({ memory: new WebAssembly.Memory({ initial: 1 }) }),
    });
    const main = start(heapModule({ memory: imported }), { name: "main" }, imports);
    const side = start(assemble(`${imported} ${ACCESSES}`), { name: "side" }, imports);
    side.poke(main.make(100_000) + 100_000);
    expect(side.checker).toBe(main.checker);
    expect(main.checker.memory).toBe(imports.env.memory);
    const [{ stack, block }] = main.findings();
    expect([stack[0].module, block.site[0].module]).toEqual(["side", "main"]);
  });

  test("runs its start function once, checked, and after onStart", () => {
    const events = [];
    const bytes = heapModule({
      first: `(import "env" "started" (func $started))`,
      more: `(start $begin) (func $begin (call $started)
        (call $poke (i32.add (call $malloc (i32.const 1)) (i32.const 1))))`,
    });
    const imports = { env: { started: () => events.push("start") } };
    const { findings } = start(bytes, { onStart: () => events.push("onStart") }, imports);
    expect(events).toEqual(["onStart", "start"]);
    expect(findings()[0].stack.slice(0, 2)).toMatchObject([
      { function: "poke" },
      { function: "begin" },
    ]);
  });

  test("keeps its findings after a trap, and places the trap in the original file", () => {
    const more = `(func $crash (export "crash") (call $poke (i32.const 0)) unreachable)`;
    const bytes = heapModule({ more });
    const { crash, kinds, checker } = start(bytes);
    const error = failureOf(crash);
    expect(error).toBeInstanceOf(WebAssembly.RuntimeError);
    expect(kinds()).toEqual(["null-access"]);
    const [frame] = checker.stackOf(error);
    expect([frame.function, ...bytes.slice(frame.offset, frame.offset + 2)]).toEqual([
      "crash",
      0,
      0x0b,
    ]);
  });

  test("traps where the plain one does, outside the memory", () => {
    const { peek, kinds } = start(HEAP);
    for (const address of [0x1_0000, -1]) expect(() => peek(address)).toThrow(/out of bounds/);
    expect(kinds()).toEqual([]);
  });

  test("is checked through tail calls and inside exception handlers", () => {
    const more = `(tag $oops (param i32))
      (func $last (param i32) (result i32) (return_call $malloc (local.get 0)))
      (func (export "run") (param i32)
        (try (do (throw $oops (call $last (local.get 0))))
          (catch $oops (i32.store8 offset=4 (i32.const 1)))))`;
    const { run, kinds } = start(heapModule({ more }));
    run(5);
    expect(kinds()).toEqual([]);
    run(4);
    expect(kinds()).toEqual(["heap-overflow"]);
  });
});

describe("the profile", () => {
  test.each(["profile", "check"])("gives live and peak bytes by site in %s mode", (mode) => {
    const { make, makeDouble, release, checker } = start(HEAP, { mode });
    const small = [10, 20, 30].map((size) => make(size));
    release(small[0]);
    release(makeDouble(100));
    release(0);
    const { sites, ...totals } = checker.profile();
    expect(totals).toMatchObject({
      liveBytes: 50,
      peakBytes: 250,
      totalBytes: 260,
      allocCount: 4,
      freeCount: 2,
    });
    expect(sites.map(({ stack, ...figures }) => [stack[0].function, figures])).toEqual([
      [
        "makeDouble",
        { liveBytes: 0, liveCount: 0, peakBytes: 200, totalBytes: 200, allocCount: 1 },
      ],
      ["make", { liveBytes: 50, liveCount: 2, peakBytes: 60, totalBytes: 60, allocCount: 3 }],
    ]);
  });

  test("alone moves no block, finds nothing, and says that it checked nothing", () => {
    const { make, poke, checker } = start(HEAP, { mode: "profile" });
    const plain = new WebAssembly.Instance(new WebAssembly.Module(HEAP)).exports;
    expect([make(5), make(70)]).toEqual([plain.make(5), plain.make(70)]);
    poke(0);
    expect(checker.report()).toMatchObject({
      findings: [],
      heapChecked: false,
      modules: [{ checked: [] }],
    });
  });
});

test.each(["check", "profile"])("a long run in %s mode keeps no more than a short one", (mode) => {
  const more = `(func $churn (export "churn") (param $depth i32) (param $rounds i32) (local $block i32)
    (if (local.get $depth) (then
      (return (call $churn (i32.sub (local.get $depth) (i32.const 1)) (local.get $rounds)))))
    (loop $again
      (call $poke (i32.add (local.tee $block (call $malloc (i32.const 100))) (i32.const 99)))
      (call $free (local.get $block))
      (br_if $again (local.tee $rounds (i32.sub (local.get $rounds) (i32.const 1))))))`;
  const { churn, checker, memory } = start(heapModule({ more }), { mode, quarantineBytes: 20_000 });
  const keptAfter = (calls) => {
    for (let call = 0; call < calls; call++) churn(call % 50, 500);
    const { sites, allocCount } = checker.profile();
    return {
      allocCount,
      kept: [checker.blocks().length, memory.buffer.byteLength],
      sites: sites.length,
    };
  };
  const [short, long] = [5, 600].map(keptAfter);
  expect(long.allocCount).toBe(605 * 500);
  expect(long.kept).toEqual(short.kept);
  expect(long.sites).toBeLessThanOrEqual(3);
  expect(checker.report().findings).toEqual([]);
});
