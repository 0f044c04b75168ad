import { expect, test } from "vitest";
import {
  Color,
  Point2D,
  bool,
  castSlice,
  enumeration,
  f32,
  f64,
  fromBytes,
  struct,
  toBytes,
  transmute,
  tryCastSlice,
  tryFromBytes,
  tryTransmute,
  u32,
  u64,
  u8,
  v128,
  array,
  attach,
} from "linmem";

test("a point survives unaligned bytes, and 4 bytes are refused", () => {
  const bytes = Uint8Array.of(0, ...toBytes(Point2D, { x: 1.5, y: -2.75 }));
  expect(fromBytes(Point2D, bytes.subarray(1))).toEqual({ x: 1.5, y: -2.75 });
  expect(tryFromBytes(Point2D, new Uint8Array(4)).error.details).toEqual({
    fromSize: 4,
    toSize: 16,
  });
});

test("transmute keeps the bytes", () => {
  expect(transmute(f32, u32, 1)).toBe(0x3f800000);
  expect(transmute(f64, u64, -0)).toBe(1n << 63n);
  expect(transmute(Color, u32, { r: 0x12, g: 0x34, b: 0x56, a: 0x78 })).toBe(0x78563412);
  expect(transmute(v128, array(u32, 4), transmute(array(f32, 4), v128, [1, 2, 0, -0]))).toEqual([
    0x3f800000, 0x40000000, 0, 0x80000000,
  ]);
});

test("transmute refuses other sizes and invalid values", () => {
  expect(tryTransmute(f32, u64, 1).error.details).toEqual({ fromSize: 4, toSize: 8 });
  expect(tryTransmute(u8, bool, 2).error.code).toBe("INVALID_BITS");
  expect(tryTransmute(u8, enumeration("Mode", u8, { Idle: 0 }), 7).error.code).toBe("INVALID_BITS");
});

test("a slice cast shares bytes, and refuses a misaligned start or left-over bytes", () => {
  const floats = Float32Array.of(1, 2, 3, 4);
  castSlice(u32, floats).set(3, 0x3f800000);
  expect([...floats]).toEqual([1, 2, 3, 1]);
  expect(tryCastSlice(u32, new Uint8Array(9).subarray(1)).error.code).toBe("MISALIGNED");
  expect(tryCastSlice(u32, new Uint8Array(10)).error.details.leftOver).toBe(2);
});

test.each([
  [0x7fa00001, u32, f32],
  [0x7ff8000000001234n, u64, f64],
])("the NaN %s survives copies of views", (nan, integer, float) => {
  const heap = attach(new WebAssembly.Memory({ initial: 1 }));
  const Box = struct("Box", { value: float });
  heap.write(integer, 8, nan);
  heap.write(Box, 16, heap.view(Box, 8));
  expect(heap.read(integer, 16)).toBe(nan);
  expect(transmute(Box, integer, heap.view(Box, 8))).toBe(nan);
  expect(castSlice(integer, heap.slice(float, 8, 1)).get(0)).toBe(nan);
});
