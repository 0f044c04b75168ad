import { expect, test } from "vitest";
import { addressOf, attach, createSandbox, u8 } from "linmem";
import { failureOf } from "../support/failure.js";

const { heap, exports } = await createSandbox();

test.each([
  ["", 0],
  ["hello", 5],
  ["こんにちは", 15],
  ["hi 🦀", 7],
  ["\uFEFFab", 5],
  ["\uFEFF" + "a".repeat(99), 102],
])("%j survives, in %i bytes", (text, length) => {
  const address = addressOf(heap.allocCString(text));
  expect([exports.cstring_length(address), heap.readCString(address)]).toEqual([length, text]);
});

test.each([
  ["hel\0lo", "INTERIOR_NUL", 3],
  ["\uD800€", "LONE_SURROGATE", 0],
])("%j is refused and nothing is allocated", (text, code, position) => {
  const before = heap.stats();
  expect(failureOf(() => heap.allocCString(text))).toMatchObject({ code, details: { position } });
  expect(heap.stats()).toEqual(before);
});

test("lossy encoding replaces a lone surrogate", () => {
  expect(heap.allocCString("\uD800€", { lossy: true }).byteLength).toBe(6);
});

test.each([[[0xff]], [[0xc0, 0x80]], [[0xed, 0xa0, 0x80]]])(
  "the bytes %j are refused, replaced or given raw",
  (bad) => {
    const bytes = [65, ...bad];
    const address = addressOf(heap.allocSlice(u8, [...bytes, 0]));
    expect(failureOf(() => heap.readCString(address)).details).toEqual({
      position: 1,
      byte: bad[0],
    });
    expect(heap.readCString(address, { lossy: true })).toBe(
      new TextDecoder().decode(Uint8Array.from(bytes)),
    );
    expect(heap.cString(address).bytes.toArray()).toEqual(bytes);
  },
);

test("null reads as null, and a static string is not freed", () => {
  const before = heap.stats();
  expect([heap.readCString(0), exports.cstring_length(0)]).toEqual([null, 0]);
  expect(heap.readCString(exports.greeting())).toHaveLength(
    exports.cstring_length(exports.greeting()),
  );
  expect(heap.stats()).toEqual(before);
});

test.each([
  ["the module", heap],
  ["the host", attach(exports.memory)],
])("a search by %s stops at the end of memory or a maximum", (_, reader) => {
  exports.memory.grow(1);
  const tail = new Uint8Array(exports.memory.buffer).subarray(-41).fill(65);
  expect(failureOf(() => reader.readCString(tail.byteOffset)).code).toBe("UNTERMINATED");
  tail[40] = 0;
  expect(reader.readCString(tail.byteOffset)).toBe("A".repeat(40));
  expect(failureOf(() => reader.readCString(tail.byteOffset, { maxBytes: 40 })).code).toBe(
    "UNTERMINATED",
  );
});
