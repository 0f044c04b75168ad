import { expect, test } from "vitest";
import {
  addressOf,
  anonymous,
  array,
  attach,
  bigEndian,
  bits,
  bool,
  cString,
  chars,
  f32,
  fromBytes,
  i128,
  i32,
  i64,
  pointer,
  struct,
  toBytes,
  u128,
  u16,
  u32,
  u8,
  union,
  wasm64,
} from "linmem";
import { failureOf } from "../support/failure.js";

const AT = 64;
const freshHeap = () => attach(new WebAssembly.Memory({ initial: 1 }));

test("a union's members share their bytes, and a value names one", () => {
  const Word = union("Word", { real: f32, word: u32, text: chars(4) });
  const view = freshHeap().view(Word, AT);
  view.real = 1;
  expect(view.word).toBe(0x3f800000);
  expect(fromBytes(Word, toBytes(Word, { word: 0xff })).text).toBe("\ufffd");
  expect(() => toBytes(Word, { real: 1, word: 1 })).toThrow("they overlap");
});

test("the fields of anonymous members are the parent's", () => {
  const halves = anonymous(struct("", { low: u16, high: u16 }));
  const Event = struct("Event", { kind: u8, data: anonymous(union("", { whole: u32, halves })) });
  const heap = freshHeap();
  heap.view(Event, AT).high = 2;
  expect(heap.read(Event, AT)).toEqual({ kind: 0, whole: 0x20000, low: 0, high: 2 });
  expect(() => heap.write(Event, AT, { whole: 1, low: 2 })).toThrow("they overlap");
});

test("a bit-field keeps its neighbours and refuses what does not fit", () => {
  const Flags = struct(
    "Flags",
    { a: bits(u32, 3), b: bits(i32, 7), on: bits(bool, 1), wide: bits(i64, 64) },
    { packed: true },
  );
  const heap = freshHeap();
  const before = { a: 7, b: -1, on: true, wide: -1n };
  for (const change of [{ a: 0 }, { b: -64 }, { b: 63 }, { on: false }, { wide: -(2n ** 63n) }]) {
    heap.write(Flags, AT, before);
    Object.assign(heap.view(Flags, AT), change);
    expect(heap.read(Flags, AT)).toEqual({ ...before, ...change });
  }
  heap.write(Flags, AT, before);
  for (const change of [{ a: 8 }, { a: -1 }, { b: 64 }, { b: -65 }, { wide: 2n ** 63n }])
    expect(failureOf(() => Object.assign(heap.view(Flags, AT), change)).code).toBe("INVALID_VALUE");
  expect(heap.read(Flags, AT)).toEqual(before);
});

test("a flexible array is allocated with its elements, and read with a length", () => {
  const Packet = struct("Packet", { count: u8, items: array(u32) });
  const heap = attach(new WebAssembly.Memory({ initial: 1 }), { malloc: () => AT, free() {} });
  const packet = heap.alloc(Packet, { count: 3, items: [4, 5, 6] });
  expect(heap.stats().liveBytes).toBe(16);
  expect(packet.items.withLength(packet.count).toArray()).toEqual([4, 5, 6]);
  expect(failureOf(() => heap.view(Packet, AT).items.withLength(20_000)).code).toBe(
    "OUT_OF_BOUNDS",
  );
});

test("big-endian fields put their high byte first", () => {
  const Wire = struct("Wire", { port: bigEndian(u16), gain: bigEndian(f32) }, { packed: true });
  const heap = freshHeap();
  Object.assign(heap.view(Wire, AT), { port: 0x1234, gain: 1 });
  expect(heap.read(array(u8, 6), AT)).toEqual([0x12, 0x34, 0x3f, 0x80, 0, 0]);
  expect(toBytes(bigEndian(u128), 1n).indexOf(1)).toBe(15);
});

test("128-bit fields hold their whole range", () => {
  const view = freshHeap().view(struct("Big", { signed: i128, unsigned: u128 }), AT);
  Object.assign(view, { signed: -(2n ** 127n), unsigned: 2n ** 128n - 1n });
  expect([view.signed, view.unsigned]).toEqual([-(2n ** 127n), 2n ** 128n - 1n]);
  expect(failureOf(() => (view.signed = 2n ** 127n)).code).toBe("INVALID_VALUE");
});

test("wasm64 pointers take 8 bytes and read as bigints", () => {
  const Node = struct("Node", {
    kind: u8,
    next: wasm64(pointer(() => Node)),
    name: wasm64(cString),
  });
  const node = freshHeap().view(Node, AT);
  node.next = node;
  node.name = 2n ** 40n;
  expect([Node.size, node.next, node.name]).toEqual([24, BigInt(addressOf(node)), 2n ** 40n]);
});
