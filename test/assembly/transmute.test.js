import { beforeAll, describe, expect, test } from "vitest";
import { load, tryCompile } from "../support/assemblyscript.js";
import { BUILDS, bytesAt, compileFixture } from "./fixture.js";

describe.each(BUILDS)("in %s", (_, flags) => {
  let wasm;
  beforeAll(async () => void (wasm = await load(await compileFixture("transmute", flags))));

  test("numbers keep their bits", () => {
    expect([wasm.floatBits(1), wasm.signed(255)]).toEqual([0x3f800000, -1]);
  });

  test("a Color is its four bytes in order", () => {
    const color = wasm.colorFrom(0x78563412);
    expect([...bytesAt(wasm, color, 4)]).toEqual([0x12, 0x34, 0x56, 0x78]);
    expect(wasm.__getArray(wasm.colorBytes(color))).toEqual([0x12, 0x34, 0x56, 0x78]);
    expect([wasm.colorBits(color), wasm.colorByte(color, 2)]).toEqual([0x78563412, 0x56]);
  });

  test("a struct becomes another in place, if it is aligned for it", () => {
    expect([wasm.asWord(1024), wasm.canBeWord(1024), wasm.canBeWord(1025)]).toEqual([1024, 1, 0]);
    expect(() => wasm.asWord(1025)).toThrow("cannot view 0x401 as Word: it is not a multiple of 4");
  });

  test("four floats become four integers and back without a copy", () => {
    const floats = wasm.fourFloats();
    expect([0, 1, 2, 3].map((index) => wasm.wordAt(floats, index))).toEqual([
      0x3f800000, 0x40000000, 0x40400000, 0x40800000,
    ]);
    expect([wasm.thereAndBack(floats), wasm.lastLane(floats)]).toEqual([floats, 0x40800000]);
  });

  test("a slice cast refuses a misaligned start and left-over bytes", () => {
    const [good, skewed, ragged] = [
      wasm.someBytes(0, 8, 0),
      wasm.someBytes(1, 8, 0),
      wasm.someBytes(0, 10, 0),
    ];
    expect(wasm.countWords(good)).toBe(2);
    expect(() => wasm.countWords(skewed)).toThrow("not a multiple of 4");
    expect(() => wasm.countWords(ragged)).toThrow("cannot view 10 bytes as u32[]: 2 are left over");
    expect([good, skewed, ragged].map((bytes) => wasm.areWords(bytes))).toEqual([1, 0, 0]);
  });

  test("2 is not a bool: alone, in a struct or in a slice", () => {
    expect([wasm.asBool(1), wasm.canBeBool(0), wasm.canBeBool(2)]).toEqual([1, 1, 0]);
    expect([wasm.switchFrom(0x0701), wasm.intoSwitch(0x0700), wasm.canFillSwitch(2)]).toEqual([
      7, 7, 0,
    ]);
    for (const cast of [wasm.asBool, wasm.switchFrom, wasm.intoSwitch])
      expect(() => cast(2)).toThrow("the bytes 02");
    expect(() => wasm.countBools(wasm.someBytes(0, 3, 2))).toThrow("the bytes 02");
  });

  test("an enum takes only its own values", () => {
    expect([wasm.asKind(4), wasm.canBeKind(0), wasm.canBeKind(1)]).toEqual([4, 1, 0]);
    expect(() => wasm.asKind(1)).toThrow("the bytes 01 00 00 00 are not a valid");
    const [known, unknown] = [wasm.someBytes(0, 8, 4), wasm.someBytes(0, 8, 5)];
    expect([wasm.countKinds(known), wasm.areKinds(known), wasm.areKinds(unknown)]).toEqual([
      2, 1, 0,
    ]);
    expect(() => wasm.countKinds(unknown)).toThrow("the bytes 05 00 00 00");
  });

  test("bytes of the wrong length are refused with both sizes", () => {
    expect(() => wasm.switchFromWord()).toThrow("cannot read 4 bytes as Switch, which takes 2");
  });

  test("-0 and NaN payloads survive", () => {
    for (const bits of [0x80000000, 0x7fa00001]) expect(wasm.throughF32(bits) >>> 0).toBe(bits);
    for (const bits of [1n << 63n, 0x7ff8000000001234n, 0x7ff0000000000001n])
      expect(BigInt.asUintN(64, wasm.throughF64(bits))).toBe(bits);
  });
});

test.each([
  ["transmute<f32, u64>(1);", /cannot transmute \w+ \(4 bytes\) to \w+ \(8 bytes\)/],
  [
    "function cast<T>(value: T): u64 { return transmute<T, u64>(value); } cast<u8>(1);",
    /types of different sizes/,
  ],
  ["transmute<u32, Color>(1);", /use transmuteInto/],
  ['transmute<string, u32>("a");', /no C layout/],
])("%s does not compile", async (statement, message) => {
  const { bytes, messages } = await tryCompile(
    `import { Color, transmute } from "linmem/assembly"; ${statement}`,
  );
  expect(bytes).toBeUndefined();
  expect(messages).toMatch(message);
});
