// What keeps a block alive, and what only seems to.

import { check } from "linmem/check";
import { describe, expect, test } from "vitest";
import { compile } from "../support/assemblyscript.js";
import { smallHeap } from "../support/small-heap.js";
import { heapModule, start } from "./wat.js";

const KEEP = `(func (export "keep") (param i32 i32) (i32.store (local.get 0) (local.get 1)))`;
const STATIC = 2048;

function verdicts({ checker }) {
  const { findings, possiblyLost = [] } = checker.report();
  return [findings, possiblyLost].map((each) => each.map(({ size }) => size));
}

test("a pointer to the start keeps a block, and one into it or unaligned leaves it possibly lost", () => {
  const run = start(heapModule({ more: KEEP }));
  const { make, keep } = run;
  keep(STATIC, make(10));
  const inner = make(20);
  keep(STATIC + 4, inner + 8);
  keep(inner, make(5));
  keep(STATIC + 17, make(30));
  make(40);
  expect(verdicts(run)).toEqual([[40], [30, 20]]);
  expect(run.checker.report().possiblyLost[1].indirectBytes).toBe(5);
  expect(run.checker.report().live).toMatchObject({ bytes: 105, blocks: 5 });
});

test("constant data keeps nothing alive, though it spells a block's address", () => {
  const address = start(heapModule()).make(8);
  const spelt = [address, address >> 8].map(
    (byte) => `\\${(byte & 0xff).toString(16).padStart(2, "0")}`,
  );
  const run = start(
    heapModule({ more: `${KEEP} (data (i32.const ${STATIC}) "${spelt.join("")}")` }),
  );
  expect(run.make(8)).toBe(address);
  expect(verdicts(run)).toEqual([[8], []]);
  run.keep(STATIC + 8, address);
  expect(verdicts(run)).toEqual([[], []]);
});

test("a freed block keeps nothing alive, in the quarantine or after it", () => {
  for (const quarantineBytes of [0, 1000]) {
    const run = start(heapModule({ more: KEEP }), { quarantineBytes });
    const [holder, held] = [run.make(16), run.make(24)];
    run.keep(holder + 8, held);
    run.release(holder);
    expect(verdicts(run)).toEqual([[24], []]);
  }
});

test("what start-up code hands to the host is no leak, and what it drops is", () => {
  const bytes = heapModule({
    first: `(import "env" "register" (func $register (param i32)))`,
    more: `(func (export "__wasm_call_ctors")
        (call $register (call $malloc (i32.const 4))) (drop (call $malloc (i32.const 5))))
      (func (export "later") (call $register (call $malloc (i32.const 6))))`,
  });
  const run = start(bytes, {}, { env: { register() {} } });
  run.__wasm_call_ctors();
  run.later();
  expect(verdicts(run)).toEqual([[6, 5], []]);
});

test.each([
  [
    "a buffer that values are passed in keeps nothing alive",
    `(i32.store (i32.const ${STATIC}) (i32.const 15))`,
    [8],
  ],
  [
    "a variable whose address the host is given does",
    `(i32.store (i32.const ${STATIC}) (i32.const 0))`,
    [],
  ],
])("%s", (_, setUp, lost) => {
  const run = start(
    heapModule({
      more: `${KEEP} (func (export "init") (result i32) ${setUp} (i32.const ${STATIC}))`,
    }),
  );
  run.keep(run.init(), run.make(8));
  expect(verdicts(run)).toEqual([lost, []]);
});

describe("a pinned object", async () => {
  const bytes = await compile("export function name(n: i32): string { return `name ${n}`; }", {
    flags: ["-O3", "--exportRuntime"],
  });
  const load = () => start(bytes, {}, { env: { abort() {} } });

  test("is a leak until it is unpinned", () => {
    const { name, __pin, __unpin, checker } = load();
    const pinned = [1, 2, 3].map((n) => __pin(name(n)));
    name(4);
    expect(checker.report().findings).toMatchObject([
      { count: 3, message: expect.stringMatching(/pinned/) },
    ]);
    pinned.forEach((each) => __unpin(each));
    expect(checker.report().findings).toEqual([]);
  });

  test("is none if the generated bindings pinned it, since their finalizer unpins it", () => {
    const { name, __pin, checker } = load();
    function __retain(object) {
      return __pin(object);
    }
    __retain(name(1));
    expect(checker.report().findings).toEqual([]);
  });
});

test("a lost cycle is reported at its oldest block, wherever that lies", () => {
  const { make, release, memory, checker } = start(heapModule(), { quarantineBytes: 0 });
  const hole = make(64);
  const parent = make(100);
  release(hole);
  const child = make(24);
  expect(child).toBeLessThan(parent);
  const data = new DataView(memory.buffer);
  data.setUint32(parent, child, true);
  data.setUint32(child, parent, true);
  expect(checker.report().findings).toMatchObject([{ size: 100, indirectBytes: 24 }]);
});

test("where main was inlined beside the reading of argv, its leaks are found and argv is none", async () => {
  const bytes = smallHeap({
    imports: `(import "wasi_snapshot_preview1" "args_get" (func $args (param i32 i32) (result i32)))`,
    more: `(func (export "_start")
      (drop (call $args (call $malloc (i32.const 8)) (call $malloc (i32.const 12))))
      (drop (call $malloc (i32.const 40))))`,
  });
  const run = await check(bytes, { wasi_snapshot_preview1: { args_get: () => 0 } });
  run.instance.exports._start();
  expect(verdicts(run)).toEqual([[40], []]);
});
