// Where a call's temporaries go, and what a failed call leaves behind.

import { Point2D, attach, bind, cString, createSandbox, f64, i32, out, u32 } from "linmem";
import { check } from "linmem/check";
import { describe, expect, test } from "vitest";
import { assemble, smallHeap } from "../support/small-heap.js";

const [FROM, TO] = [
  { x: 0, y: 0 },
  { x: 3, y: 4 },
];
const instanceOf = (bytes, imports) =>
  new WebAssembly.Instance(new WebAssembly.Module(bytes), imports);

/** The sandbox, through an allocator that notes what is live. */
async function counted() {
  const { exports } = await createSandbox();
  const log = { calls: 0, live: new Set() };
  const allocator = {
    malloc(size) {
      const address = exports.malloc(size);
      log.calls++;
      log.live.add(address);
      return address;
    },
    free: (address) => (log.live.delete(address), exports.free(address)),
  };
  return { exports, log, attachAgain: () => attach(exports.memory, allocator) };
}

test("after a few calls, small temporaries cost the module nothing", async () => {
  const { exports, log, attachAgain } = await counted();
  const run = (heap) => [
    bind(heap, exports.point_distance, [Point2D, Point2D], f64)(FROM, TO),
    bind(heap, exports.cstring_length, [cString], u32)("żółć"),
    bind(heap, () => {}, [out(Point2D)])(),
  ];
  run(attachAgain());
  expect(log.live.size).toBe(0);
  for (let round = 0; round < 4; round++) run(attachAgain());
  const { calls } = log;
  for (let round = 0; round < 300; round++) expect(run(attachAgain())).toEqual([5, 8, [FROM]]);
  expect([log.calls, log.live.size]).toEqual([calls, 1]);
});

test("larger ones, and those of deep re-entry, get blocks that are freed even by a throw", async () => {
  const { exports, log, attachAgain } = await counted();
  const heap = attachAgain();
  expect(bind(heap, exports.cstring_length, [cString], u32)("x".repeat(5000))).toBe(5000);
  const seen = [];
  const nest = bind(
    heap,
    (address, depth) => {
      try {
        if (depth === 400) throw new Error("deep enough");
        nest({ x: depth + 1, y: 0 }, depth + 1);
      } finally {
        seen.unshift(heap.read(Point2D, address).x);
      }
    },
    [Point2D, i32],
  );
  expect(() => nest(FROM, 0)).toThrow("deep enough");
  expect(seen).toEqual(Array.from({ length: 401 }, (_, depth) => depth));
  expect(log.live.size).toBe(1);
});

test("a getter in an argument may call again, and grow the memory", async () => {
  const { heap, exports } = await createSandbox();
  const distance = bind(heap, exports.point_distance, [Point2D, Point2D], f64);
  const busy = {
    get x() {
      heap.memory.grow(1);
      return distance(FROM, TO) + 1;
    },
    y: 8,
  };
  for (let round = 0; round < 3; round++) expect(distance(TO, busy)).toBe(5);
});

test("the block is not in a tracker's figures", async () => {
  const { heap, exports } = await createSandbox();
  heap.free(heap.allocSlice(f64, 10));
  const before = heap.stats();
  bind(heap, exports.point_distance, [Point2D, Point2D], f64)(FROM, TO);
  expect([heap.stats(), heap.blocks()]).toEqual([before, []]);
  heap.allocSlice(f64, 100);
  expect(heap.stats()).toMatchObject({
    liveBytes: before.liveBytes + 800,
    peakBytes: before.liveBytes + 800,
  });
});

test("a bump allocator may be reset between calls", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  let next = 64;
  const heap = attach(memory, {
    malloc: (size) => (next += Math.ceil(size / 8) * 8) - Math.ceil(size / 8) * 8,
    free() {},
  });
  const pass = bind(heap, () => {}, [Point2D]);
  for (let round = 0; round < 20; round++) pass(TO);
  // It was reset, and has given all of this out again.
  next = 8000;
  const before = new Uint8Array(memory.buffer, 0, next).slice();
  pass({ x: 7, y: 7 });
  expect(Buffer.from(memory.buffer, 0, before.length).equals(before)).toBe(true);
});

test("a host may put back a memory from before the block was taken", async () => {
  const { heap, exports } = await createSandbox();
  const distance = bind(heap, exports.point_distance, [Point2D, Point2D], f64);
  exports.free(exports.malloc(20_000));
  const saved = new Uint8Array(heap.memory.buffer).slice();
  distance(FROM, TO);
  new Uint8Array(heap.memory.buffer).set(saved);
  const zeroes = heap.allocSlice(u32, 2000);
  expect(distance(FROM, TO)).toBe(5);
  expect(zeroes.toTypedArray().some(Boolean)).toBe(false);
});

test("under the checker, each temporary is guarded and none leaks", async () => {
  const more = `(func (export "fill") (param i32) (i64.store (local.get 0) (i64.const 1)))`;
  const { instance, checker } = await check(smallHeap({ more }));
  const fill = (type) => bind(attach(instance), instance.exports.fill, [out(type)])();
  fill(f64);
  expect(checker.report().findings).toEqual([]);
  fill(i32);
  expect(checker.report().findings).toMatchObject([{ kind: "heap-overflow" }]);
});

describe.each([
  ["the global", `(export "__stack_pointer" (global $sp))`],
  [
    "Emscripten's functions",
    `(export "emscripten_stack_get_current" (func $get)) (export "_emscripten_stack_restore" (func $set))`,
  ],
  ["their older names", `(export "stackSave" (func $get)) (export "stackRestore" (func $set))`],
  [
    "wasm-bindgen's",
    `(func (export "__wbindgen_add_to_stack_pointer") (param i32) (result i32) (call $set (i32.add (call $get) (local.get 0))) (call $get))`,
  ],
])("the stack pointer, through %s", (_, exposure) => {
  const bytes = assemble(`(module
    (import "env" "visit" (func $visit))
    (memory (export "memory") 1)
    (global $sp (mut i32) (i32.const 4096))
    (func $get (export "where") (result i32) (global.get $sp))
    (func $set (param i32) (global.set $sp (local.get 0)))
    (func (export "work") (param $traps i32)
      (call $set (i32.sub (call $get) (i32.const 64)))
      (if (local.get $traps) (then (unreachable)))
      (call $visit)
      (call $set (i32.add (call $get) (i32.const 64))))
    ${exposure})`);
  const start = (visit) => {
    const instance = instanceOf(bytes, { env: { visit } });
    return { ...instance.exports, work: bind(attach(instance), instance.exports.work, [i32]) };
  };

  test("is put back after a trap, to where the call found it", () => {
    let inner;
    const { work, where } = start(() => {
      expect(() => work(1)).toThrow(WebAssembly.RuntimeError);
      inner = where();
      throw new Error("from the import");
    });
    expect(() => work(0)).toThrow("from the import");
    expect([inner, where()]).toEqual([4032, 4096]);
  });

  test("stays where Emscripten means it to", () => {
    const { work, where } = start(() => {
      throw "unwind";
    });
    expect(() => work(0)).toThrow();
    expect(where()).toBe(4032);
  });
});
