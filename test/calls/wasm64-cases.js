// Run by wasm64.test.js in a process of its own, since Node 20 needs a flag for wasm64.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as linmem from "linmem";

const { Point2D, addressOf, attach, bind, cString, deref, f32, i32, inout, out } = linmem;
const { ownedString, pointer, struct, u32, u64, u8, union, wasm64 } = linmem;

const Entry = struct("Entry", { kind: u8, name: wasm64(cString) });
const module = new WebAssembly.Module(readFileSync(process.argv[2]));

function allocation(heap, exports) {
  const point = heap.alloc(Point2D, { x: 1 }, { align: 64 });
  assert.equal(addressOf(point) % 64, 0);
  assert.deepEqual(heap.read(Point2D, BigInt(addressOf(point))), { x: 1, y: 0 });
  heap.free(BigInt(addressOf(point)));
  heap.free(0n);
  heap.scope((scope) => {
    const arena = scope.arena({ chunkSize: 16 });
    const entry = arena.alloc(Entry, { name: arena.allocCString("żółć") });
    assert.equal(deref(entry, "name"), "żółć");
    assert.equal(heap.readCString(entry.name), "żółć");
    assert.equal(exports.length(entry.name), 8n);
    assert.equal(scope.allocSlice(u32, 50_000).last, 0);
    assert.equal(`${scope.adoptCString(exports.initial(entry.name + 8n))}`, "");
    scope.adopt(Point2D, exports.malloc(16n), { free: exports.destroy });
  });
  assert.equal(exports.destroyed_blocks(), 1);
  exports.free(BigInt(heap.handOver(heap.alloc(u8))));
}

function calls(heap, exports) {
  const call = (name, parameters, result) => bind(heap, exports[name], parameters, result);
  for (const text of [cString, wasm64(cString)]) {
    assert.equal(call("length", [text], u64)("hello"), 5n);
    assert.equal(call("initial", [text], ownedString())("hello"), "h");
    assert.deepEqual(call("skip", [inout(text), out(i32)])("abc"), ["bc", 97]);
  }
  assert.equal(call("initial", [cString], ownedString(exports.destroy))("x"), "x");
  assert.equal(exports.destroyed_blocks(), 2);
  const midpoint = call("midpoint", [Point2D, Point2D], Point2D);
  assert.deepEqual(midpoint({ x: 2 }, { y: 4 }), { x: 1, y: 2 });
  const Word = union("Word", { bits: u32, real: f32 });
  assert.equal(call("use_word", [Word], u32)(call("make_word", [], Word)()), 0x7fa00001);

  heap.scope((scope) => {
    const points = scope.allocSlice(Point2D, 2);
    const address = addressOf(points.get(1));
    assert.equal(call("second", [pointer(Point2D)], pointer())(points), address);
    assert.equal(call("second", [pointer(Point2D)], wasm64(pointer()))(points), BigInt(address));
    assert.equal(call("name_of", [Entry], cString)({ name: scope.allocCString("n") }), "n");
  });
  const Narrow = struct("Narrow", { kind: u8, name: cString });
  assert.throws(() => call("name_of", [Narrow], cString), /wasm64, but Narrow has a pointer of 4/);
  assert.throws(() => call("skip", [pointer(cString), out(i32)]), /has a pointer of 4/);
  assert.throws(() => call("length", [cString], u32), { code: "INVALID_LAYOUT" });
}

const SETUPS = {
  exported: (exports) => attach(exports),
  named: ({ memory, malloc, free }) => attach(memory, { malloc, free }),
  wrapped: ({ memory, malloc, free }) =>
    attach(memory, { malloc: (size) => malloc(BigInt(size)), free: (at) => free(BigInt(at)) }),
  high(exports) {
    exports.memory.grow(2n ** 16n);
    exports.allocate_from(2n ** 32n - 256n);
    return attach(exports);
  },
};

const { exports } = new WebAssembly.Instance(module);
const heap = SETUPS[process.argv[3]](exports);
allocation(heap, exports);
calls(heap, exports);
console.log(`${exports.live_blocks()} live`);
