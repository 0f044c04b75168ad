// The loops that code short and medium texts, held against the runtime's own coders.

import fc from "fast-check";
import { addressOf, attach, u8 } from "linmem";
import { expect, test } from "vitest";

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lossy = new TextDecoder("utf-8", { ignoreBOM: true });
const memory = new WebAssembly.Memory({ initial: 2 });
const heap = attach(memory, { malloc: () => 67, free() {} });
const EDGES = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0,
  0xf4, 0xf5, 0xf8, 0xff,
];

const orNull = (decode) => {
  try {
    return decode();
  } catch {
    return null;
  }
};

test("every sequence of up to four edge bytes decodes or fails as in TextDecoder", () => {
  const bytes = new Uint8Array(memory.buffer, 64, 4);
  const wrong = [];
  for (let size = 1; size <= 4; size++) {
    const text = heap.str(64, size);
    for (let number = 0; number < EDGES.length ** size; number++) {
      // What follows the end would complete a sequence, if the decoder looked at it.
      bytes.fill(0x80);
      for (let i = 0; i < size; i++)
        bytes[i] = EDGES[Math.floor(number / EDGES.length ** i) % EDGES.length];
      if (size === 4 && bytes[0] < 0xf0) continue;
      if (text.toString({ lossy: true }) !== lossy.decode(bytes.subarray(0, size)))
        wrong.push(bytes.join());
    }
  }
  expect(wrong).toEqual([]);
});

test.each([0, 1, 7, 12, 13, 16, 17, 96, 97, 127, 128, 129, 5461, 5462, 16_385])(
  "text of about %i characters makes the round trip",
  (length) => {
    const character = fc.constantFrom(
      ..."a\x7f\x80é\u07ff\u0800\ud7ff\ue000\ufeff\uffff\u{10000}\u{10ffff}",
    );
    const motif = fc.array(character, { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(motif, (characters) => {
        const text = Array.from({ length }, (_, i) => characters[i % characters.length]).join("");
        const string = heap.allocCString(text);
        expect(Buffer.from(text).equals(string.bytes.uncheckedTypedArray())).toBe(true);
        expect(heap.readCString(addressOf(string))).toBe(text);
        heap.free(string);
      }),
      { numRuns: 30 },
    );
  },
);

test.each([5, 50, 500])("a NUL or a lone surrogate among %i characters is refused", (length) => {
  for (const filler of ["a", "\uff21"]) {
    const withAt = (unit, position) =>
      filler.repeat(position) + unit + filler.repeat(length - position);
    for (const position of [0, length]) {
      expect(() => heap.allocCString(withAt("\0", position))).toThrow(
        `NUL at position ${position}`,
      );
      expect(() => heap.allocStr(withAt("\ud800", position))).toThrow(
        `surrogate at position ${position}`,
      );
      expect(heap.allocCString(withAt("\ufffd", position)).toString()).toBe(
        withAt("\ufffd", position),
      );
    }
  }
});

test("a bad byte in a long text is refused, wherever it is", () => {
  fc.assert(
    fc.property(fc.nat(199), fc.constantFrom(...EDGES), (position, byte) => {
      const bytes = Buffer.from("é東🙂a".repeat(20));
      bytes[position] = byte;
      heap.slice(u8, 64, bytes.length).assign(bytes);
      expect(orNull(() => heap.str(64, bytes.length).toString())).toBe(
        orNull(() => strict.decode(bytes)),
      );
    }),
  );
});
