// The kinds of buffer that a memory or a caller's bytes can be in.

import { array, attach, castSlice, fromBytes, opaque, toBytes, u32, u8 } from "linmem";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

const PAGE = 65536;

/** A memory as `toResizableBuffer` leaves it, for engines that lack that. */
function standIn(shared) {
  const buffer = new (shared ? SharedArrayBuffer : ArrayBuffer)(PAGE, { maxByteLength: 8 * PAGE });
  const grow = (pages) => buffer[shared ? "grow" : "resize"](buffer.byteLength + pages * PAGE);
  return { buffer, grow };
}

function resizable(shared) {
  if (!WebAssembly.Memory.prototype.toResizableBuffer) return standIn(shared);
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 8, shared });
  memory.toResizableBuffer();
  return memory;
}

test.each([false, true])("a buffer that grows in place is followed (shared: %s)", (shared) => {
  const memory = resizable(shared);
  const malloc = () => (memory.grow(1), memory.buffer.byteLength - 64);
  const heap = attach({}, { memory, malloc, free() {} });
  const early = heap.view(u32, 8);

  memory.grow(1);
  new Uint8Array(memory.buffer).fill(0x41, PAGE - 2, PAGE + 30);
  expect(heap.readCString(PAGE - 2)).toBe("A".repeat(32));
  memory.grow(1);
  heap.write(u32, 2 * PAGE, 7);
  expect(heap.read(u32, 2 * PAGE)).toBe(7);
  expect(heap.allocSlice(u32, [1, 2]).toArray()).toEqual([1, 2]);
  expect(early.update((value) => value + 1)).toBe(1);
  expect(failureOf(() => heap.read(u32, 4 * PAGE)).details.memorySize).toBe(4 * PAGE);
});

const padded = () => Uint8Array.of(9, 9, 9, 9, 1, 2, 3, 4, 9, 9, 9, 9).buffer;

test.each([
  ["a Uint8Array", new Uint8Array(padded(), 4, 4)],
  ["a Buffer", Buffer.from(padded(), 4, 4)],
  ["a Uint16Array", new Uint16Array(padded(), 4, 2)],
  ["a DataView", new DataView(padded(), 4, 4)],
  ["an ArrayBuffer", padded().slice(4, 8)],
])("%s is taken for its own bytes", (_, bytes) => {
  expect(fromBytes(u32, bytes)).toBe(0x04030201);
  expect(castSlice(u32, bytes).toArray()).toEqual([0x04030201]);
  expect([...toBytes(opaque("Blob", 4), bytes)]).toEqual([1, 2, 3, 4]);
  expect(failureOf(() => toBytes(opaque("Blob", 2), bytes)).code).toBe("INVALID_VALUE");
});

test("bytes that growth has emptied are refused", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const stale = new Uint8Array(memory.buffer, 0, 4);
  memory.grow(1);
  for (const action of [
    () => fromBytes(u32, stale),
    () => castSlice(u32, stale),
    () => toBytes(opaque("Blob", 4), stale),
    () => toBytes(array(u8, 4), stale),
  ])
    expect(failureOf(action).message).toContain("its memory has grown");
  expect(toBytes(array(u8, 1), new Uint8Array(0))).toEqual(Uint8Array.of(0));
});
