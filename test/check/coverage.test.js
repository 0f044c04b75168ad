// What the checker refuses, and what it says when it can check only a part.

import { CheckError, CheckedModule } from "linmem/check";
import { describe, expect, test } from "vitest";
import { failureOf } from "../support/failure.js";
import { ACCESSES, MEMORY, allocator, assemble, heapModule, start } from "./wat.js";

const HEAP_KINDS = ["use-after-free", "heap-overflow", "double-free", "invalid-free", "leak"];

const gap = (kinds, reason) => ({ kinds, reason: expect.stringMatching(reason) });

/** A stack from 4096 down to the data at 1024, and a function with a frame that calls the host. */
const STACK = {
  first: `(import "env" "visit" (func $visit))`,
  more: `
    (global $__stack_pointer (mut i32) (i32.const 4096))
    (data (i32.const 1024) "data")
    (func $descend (export "descend") (param $depth i32) (local $frame i32)
      (global.set $__stack_pointer (local.tee $frame (i32.sub (global.get $__stack_pointer) (i32.const 256))))
      (if (local.get $depth)
        (then (call $descend (i32.sub (local.get $depth) (i32.const 1))))
        (else (call $visit)))
      (global.set $__stack_pointer (i32.add (local.get $frame) (i32.const 256))))
    (func (export "stackAlloc") (param $size i32) (result i32)
      (global.set $__stack_pointer (local.tee $size
        (i32.and (i32.sub (global.get $__stack_pointer) (local.get $size)) (i32.const -16))))
      (local.get $size))
    (func (export "stackRestore") (param i32) (global.set $__stack_pointer (local.get 0)))`,
};
const IDLE = { env: { visit() {} } };

describe("refusals", () => {
  // A type section that holds one struct with no fields, and a memory.
  const withStruct = Buffer.from("0061736d01000000" + "0103015f00" + "0503010001", "hex");

  test.each([
    ["shared memory", assemble(`(memory 1 1 shared)`), /shared between threads/],
    ["imported shared memory", assemble(`(import "a" "b" (memory 1 1 shared))`), /shared between/],
    ["memory64", assemble(`(memory i64 1)`), /memory64/],
    ["two memories", assemble(`(memory 1) (memory 1)`), /several memories/],
  ])("a module with %s", (_, bytes, message) => {
    const error = failureOf(() => new CheckedModule(bytes));
    expect(error).toBeInstanceOf(CheckError);
    expect(error).toMatchObject({ code: "UNCHECKABLE", message: expect.stringMatching(message) });
  });

  test("a module with garbage-collected types, whether or not the engine has them", () => {
    const { message } = failureOf(() => new CheckedModule(withStruct));
    expect(message).toMatch(/garbage collector .* only linear memory/);
  });

  test.each([
    ["NO_MEMORY", assemble(`(func)`)],
    ["NOT_WASM", Buffer.from("<!doctype html>")],
    ["MALFORMED", heapModule().slice(0, 100)],
    ["MALFORMED", assemble(`(memory 1) (func (result i32))`)],
  ])("bytes that are %s", (code, bytes) => {
    expect(failureOf(() => new CheckedModule(bytes))).toMatchObject({ name: "ModuleError", code });
  });

  test("a profile of an unknown allocator", () => {
    const error = failureOf(
      () => new CheckedModule(heapModule({ names: false }), { mode: "profile" }),
    );
    expect(error).toMatchObject({
      code: "UNCHECKABLE",
      message: expect.stringMatching(/no allocator/),
    });
  });
});

describe("fall-backs", () => {
  test("with an allocator and a stack, every kind that C can have is checked", () => {
    const report = start(heapModule(STACK), { name: "app.wasm" }, IDLE).checker.report();
    expect(report).toMatchObject({ heapChecked: true, unchecked: [] });
    expect(report.modules).toMatchObject([{ module: "app.wasm", allocator: ["malloc", "free"] }]);
    expect(report.modules[0].checked).toHaveLength(9);
  });

  test("an unknown allocator leaves the null page and the stack checked", () => {
    const bytes = heapModule({ ...STACK, names: false });
    const { make, poke, descend, kinds, checker } = start(bytes, {}, IDLE);
    poke(make(4) + 4);
    poke(0);
    descend(12);
    expect(kinds()).toEqual(["null-access", "stack-overflow"]);
    expect(checker.report()).toMatchObject({
      heapChecked: false,
      modules: [
        {
          allocator: [],
          checked: ["null-access", "stack-overflow", "stack-leak", "stack-buffer-overflow"],
        },
      ],
      unchecked: [gap(HEAP_KINDS, /no allocator was recognised.*name it/)],
    });
  });

  test("a function into which free was inlined leaves the heap unchecked, and is named", () => {
    const more = `(func $discard (export "discard") (param i32)
      (i32.store (local.get 0) (global.get $spare)) (global.set $spare (local.get 0)))`;
    const { make, discard, checker } = start(heapModule({ more }));
    discard(make(8));
    const { findings, heapChecked, unchecked } = checker.report();
    expect([findings, heapChecked]).toEqual([[], false]);
    expect(unchecked).toContainEqual(gap(HEAP_KINDS, /^discard reaches into the allocator/));
  });

  test.each(["__rustc::", "_RNvCs691rhTbG0Ee_7___rustc12_"])(
    "Rust's allocator is found behind the prefix %s",
    (prefix) => {
      const bytes =
        assemble(`${MEMORY} ${allocator("take", "give").replaceAll(/\(export "\w+"\)/g, "")}
        (func $${prefix}__rust_alloc (param i32 i32) (result i32) (call $take (local.get 0)))
        (func $${prefix}__rust_dealloc (param i32 i32 i32) (call $give (local.get 0)))
        (func (export "__wbindgen_malloc") (param i32 i32) (result i32) unreachable)
        (func (export "run") (param $size i32)
          (call $${prefix}__rust_dealloc
            (call $${prefix}__rust_alloc (i32.const 8) (i32.const 4)) (local.get $size) (i32.const 4)))`);
      const { run, kinds } = start(bytes);
      run(8);
      expect(kinds()).toEqual([]);
      run(7);
      expect(kinds()).toEqual(["invalid-free"]);
    },
  );

  test("Rust with an inlined dealloc is checked through malloc, apart from its sizes", () => {
    const more = `(func $__rust_alloc (export "box") (param i32 i32) (result i32)
      (call $malloc (local.get 0)))`;
    const { box, release, poke, kinds, checker } = start(heapModule({ more }), {
      quarantineBytes: 1,
    });
    const block = box(8, 4);
    poke(block + 8);
    release(block);
    expect(box(8, 4)).toBe(block);
    expect(kinds()).toEqual(["heap-overflow"]);
    expect(checker.report().unchecked).toContainEqual(gap(["invalid-free"], /wrong size/));
  });

  test("a module with no heap and no stack may use address 0, and each gap is stated", () => {
    const { poke, checker } = start(assemble(`${MEMORY} ${ACCESSES}`));
    poke(0);
    expect(checker.report()).toMatchObject({
      findings: [],
      modules: [{ checked: [] }],
      unchecked: [
        gap(HEAP_KINDS, /no heap/),
        gap(["null-access"], /data at address 0/),
        gap(["stack-overflow", "stack-leak", "stack-buffer-overflow"], /no stack pointer/),
      ],
    });
  });

  test("after a trap, blocks that nothing points to are a gap and not a leak", () => {
    const { make, checker } = start(heapModule(STACK), {}, IDLE);
    make(8);
    const { findings, unchecked } = checker.report({ interrupted: "the program trapped" });
    expect(findings).toEqual([]);
    expect(unchecked).toContainEqual(gap(["leak"], /^the program trapped.* 1 block /));
    expect(checker.report().findings).toMatchObject([{ kind: "leak" }]);
  });

  test("a report from inside a call takes neither its frame nor its locals for leaks", () => {
    let report;
    const visit = () => (report = checker.report());
    const { make, descend, checker } = start(heapModule(STACK), {}, { env: { visit } });
    make(8);
    descend(1);
    expect(report.findings).toEqual([]);
    expect(report.unchecked.flatMap(({ kinds }) => kinds).sort()).toEqual(["leak", "stack-leak"]);
  });

  test("a report without leaks says so", () => {
    const { unchecked } = start(heapModule(STACK), {}, IDLE).checker.report({ leaks: false });
    expect(unchecked).toEqual([gap(["leak", "stack-leak"], /not asked for/)]);
  });

  test("a host may keep 16 reservations of the stack, and no more", () => {
    const { stackAlloc, stackRestore, checker } = start(heapModule(STACK), {}, IDLE);
    for (let i = 0; i < 16; i++) stackAlloc(16);
    expect(checker.report().findings).toEqual([]);
    stackAlloc(16);
    expect(checker.report().findings).toMatchObject([{ kind: "stack-leak", size: 272, count: 17 }]);
    stackRestore(4096);
    expect(checker.report().findings).toEqual([]);
  });
});
