import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { load } from "../support/assemblyscript.js";
import { BUILDS, bytesAt, compileFixture, statsOf } from "./fixture.js";

const decode = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);

/** Where TextDecoder puts its first replacement, for bytes that hold no U+FFFD of their own. */
function firstBadByte(bytes) {
  return isUtf8(bytes) ? -1 : Buffer.byteLength(decode(bytes).split("\ufffd")[0]);
}

describe.each(BUILDS)("in %s", (_, flags) => {
  let wasm, buffer;
  beforeAll(async () => {
    wasm = await load(await compileFixture("text", flags));
    buffer = wasm.malloc(1024);
  });
  const pass = (text) => wasm.__pin(wasm.__newString(text));
  /** The loader's own reader drops the byte order mark of a long string. */
  function read(address) {
    const [size] = new Uint32Array(wasm.memory.buffer, address - 4, 1);
    return Buffer.from(wasm.memory.buffer, address, size).toString("utf16le");
  }
  function place(bytes) {
    bytesAt(wasm, buffer, 1024).fill(0).set(bytes);
    return buffer;
  }

  test.each([
    ["", 0],
    ["hello", 5],
    ["こんにちは", 15],
    ["hi 🦀", 7],
    ["\ufeffab", 5],
    ["\ufeff" + "ab".repeat(99), 201],
  ])("%j takes %i bytes and a NUL, and comes back intact", (text, length) => {
    const string = pass(text);
    const { live } = statsOf(wasm);
    const address = wasm.from(string);
    expect([wasm.strlen(address), statsOf(wasm).live - live]).toEqual([length, length + 1]);
    expect(read(wasm.strict(address))).toBe(text);
    const before = statsOf(wasm).live;
    wasm.release(address);
    expect(statsOf(wasm).live).toBe(before - length - 1);
  });

  test("a NUL or a lone surrogate is named, and no block is taken", () => {
    const padding = "o".repeat(10_000);
    const [nul, lone] = [pass("hel\0lo" + padding), pass("\ud800€")];
    const before = statsOf(wasm);
    expect([wasm.tryFrom(nul), wasm.tryFrom(lone)]).toEqual([0, 0]);
    expect(statsOf(wasm)).toEqual(before);
    expect(() => wasm.from(nul)).toThrow("NUL at position 3");
    expect(() => wasm.fromLossy(nul)).toThrow("NUL at position 3");
    expect(() => wasm.from(lone)).toThrow("lone surrogate at position 0");
    // The messages take a little memory; a block for the text would take far more.
    expect(statsOf(wasm).live - before.live).toBeLessThan(padding.length);
    expect([wasm.strlen(wasm.fromLossy(lone)), wasm.utf8Length(lone)]).toEqual([6, 6]);
  });

  test("lossy encoding agrees with TextEncoder", () => {
    const unit = fc.oneof(
      fc.integer({ min: 1, max: 0x900 }),
      fc.integer({ min: 0xd700, max: 0xffff }),
      fc.integer({ min: 0xdb00, max: 0xdd00 }),
    );
    fc.assert(
      fc.property(fc.array(unit), (units) => {
        const text = String.fromCharCode(...units);
        const address = wasm.fromLossy(pass(text));
        expect(bytesAt(wasm, address, wasm.strlen(address))).toEqual(
          new TextEncoder().encode(text),
        );
      }),
    );
  });

  test.each([
    [[0xff], 1],
    [[0xc0, 0x80], 2],
    [[0xed, 0xa0, 0x80], 3],
  ])("the bytes %j are refused or replaced, and stay available", (bytes, replacements) => {
    const address = place(bytes);
    expect(() => wasm.strict(address)).toThrow(`byte 0x${bytes[0].toString(16)} at position 0`);
    expect([wasm.tryStrict(address), wasm.isUtf8(address)]).toEqual([0, 0]);
    expect(read(wasm.lossy(address))).toBe("\ufffd".repeat(replacements));
    expect(wasm.__getArray(wasm.rawBytes(address))).toEqual(bytes);
  });

  test("validation agrees with TextDecoder on either side of each block border", () => {
    const edges = [
      0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0,
      0xf1, 0xf4, 0xf5, 0xff,
    ];
    const wrong = [];
    for (const offset of [
      0, 2, 15, 16, 17, 18, 19, 63, 64, 65, 66, 67, 128, 130, 131, 143, 146, 322, 335,
    ])
      for (const first of edges)
        for (const second of edges)
          for (const tail of [[], [0x80], [0x80, 0x80], [0x80, 0x80, 0x80]]) {
            const bytes = new Uint8Array(340).fill(0x61);
            bytes.set([first, second, ...tail], offset);
            if (wasm.findInvalidUtf8(place(bytes), bytes.length) !== firstBadByte(bytes))
              wrong.push({ offset, first, second, tail });
          }
    expect(wrong).toEqual([]);
  });

  test("damaged text decodes as TextDecoder decodes it", () => {
    const text = fc.string({
      unit: fc.constantFrom("a", "é", "€", "🦀"),
      maxLength: 300,
      size: "max",
    });
    const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { maxLength: 2 });
    fc.assert(
      fc.property(text, damage, fc.nat(3), (text, damage, cut) => {
        const bytes = new TextEncoder().encode(text + "🦀🦀").slice(0, -1 - cut);
        for (const [at, byte] of damage) bytes[at % bytes.length] = byte;
        expect(read(wasm.lossy(place(bytes)))).toBe(decode(bytes));
        expect(wasm.findInvalidUtf8(buffer, bytes.length)).toBe(firstBadByte(bytes));
      }),
      { numRuns: 500 },
    );
  });

  test("strlen finds a NUL at every distance, and a maximum is kept", () => {
    for (let length = 0; length < 200; length++) {
      const address = place(new Uint8Array(length + 1).fill(0x80)) + 1;
      expect([
        wasm.strlen(address),
        wasm.findNul(address, length),
        wasm.findNul(address, length + 1),
      ]).toEqual([length, -1, length]);
    }
    expect(() => wasm.at(buffer, 5)).toThrow("no NUL in its first 5 bytes");
    expect([wasm.tryAt(buffer, 5), wasm.tryAt(buffer, 300)]).toEqual([0, buffer]);
  });

  test("a null pointer is empty, and a static string is read in place", () => {
    expect([wasm.strlen(0), read(wasm.strict(0)), wasm.tryAt(0, 9)]).toEqual([0, "", 0]);
    const address = wasm.staticText();
    expect([read(wasm.strict(address)), wasm.byteAt(address, 1)]).toEqual(["hi", 0x69]);
    expect(() => wasm.byteAt(address, 2)).toThrow(/index 2/);
    expect([
      wasm.equals(address, place([0x68, 0x69])),
      wasm.equals(address, place([0x68, 0x6a])),
    ]).toEqual([1, 0]);
  });

  test("the end of memory is an error and not a trap", () => {
    wasm.free(wasm.malloc(1 << 20));
    const end = (wasm.memory.grow(1) + 1) * 65536;
    bytesAt(wasm, end - 100, 100).fill(0x61);
    expect(() => wasm.strlen(end - 100)).toThrow("no NUL before the end of memory");
    bytesAt(wasm, end - 1, 1).fill(0);
    for (let length = 0; length < 100; length++)
      expect(read(wasm.strict(end - 1 - length))).toBe("a".repeat(length));
  });

  test("a char array may be full, and is never cut", () => {
    wasm.setName(pass("abcd"));
    expect(() => wasm.setName(pass("abcé"))).toThrow("cannot store 5 bytes of text in char[4]");
    expect(read(wasm.name())).toBe("abcd");
    wasm.setName(pass("é"));
    expect(read(wasm.lossyName())).toBe("é");
  });
});
