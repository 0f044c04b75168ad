import { expect, test } from "vitest";
import { Color, Complex32, Point2D, Rect, addressOf, attach, createSandbox, u8 } from "linmem";
import { compileC } from "../support/clang.js";
import { tool } from "../support/tools.js";

const { heap, exports } = await createSandbox();
const place = (type, value) => addressOf(heap.alloc(type, value));

test("computes with the four shapes", () => {
  expect(exports.rect_area(place(Rect, { width: 10, height: 5 }))).toBe(50);
  expect(exports.rect_perimeter(place(Rect, { width: 3, height: 4 }))).toBe(14);
  expect(exports.point_distance(place(Point2D), place(Point2D, { x: 3, y: 4 }))).toBe(5);
  expect(exports.complex_magnitude(place(Complex32, { real: 3, imag: 4 }))).toBe(5);
  for (const [r, g, b, luminance] of [
    [255, 255, 255, 255],
    [0, 0, 0, 0],
    [128, 64, 32, 79.488],
  ]) {
    expect(exports.color_luminance(place(Color, { r, g, b }))).toBeCloseTo(luminance, 3);
  }
});

test("counts requested bytes, and nothing for a refusal", () => {
  const { liveBytes, allocCount, freeCount } = heap.stats();
  const block = heap.allocSlice(u8, 1024);
  exports.tracker_fail_nth(1);
  expect(heap.tryAlloc(Rect).error.code).toBe("OUT_OF_MEMORY");
  expect(heap.stats()).toMatchObject({ liveBytes: liveBytes + 1024, allocCount: allocCount + 1 });
  heap.free(block);
  expect(heap.stats()).toMatchObject({ liveBytes, freeCount: freeCount + 1 });
});

test("counts managed objects until they are collected", () => {
  exports.__collect();
  const { liveBytes } = heap.stats();
  exports.__newString("a".repeat(500));
  expect(heap.stats().liveBytes).toBeGreaterThanOrEqual(liveBytes + 1000);
  exports.__collect();
  expect(heap.stats().liveBytes).toBe(liveBytes);
});

const PROGRAM = `
#include <string.h>
typedef struct { double x, y; } Point2D;
typedef struct { Point2D origin; double width, height; } Rect;
typedef struct { unsigned char r, g, b, a; } Color;
typedef struct { float real, imag; } Complex32;
#define IMPORT(name) __attribute__((import_module("sandbox"), import_name(#name))) name
double IMPORT(rect_area)(Rect);
double IMPORT(rect_perimeter)(Rect);
double IMPORT(point_distance)(Point2D, Point2D);
float IMPORT(color_luminance)(Color);
float IMPORT(complex_magnitude)(Complex32);
void exchange(Rect *rect, Point2D *point, Color *color, Complex32 *number, char *text) {
  *rect = (Rect){ { rect_area(*rect), rect_perimeter(*rect) }, point_distance(rect->origin, *point), strlen(text) };
  *number = (Complex32){ complex_magnitude(*number), color_luminance(*color) };
  *point = (Point2D){ point->y, point->x };
  color->a = color->g;
  text[0] = 'H';
}`;

test.skipIf(!tool("clang"))(
  "C exchanges the shapes and a string, and calls the sandbox by value",
  async () => {
    // The two modules have separate memories, so each argument's raw bytes are carried across.
    const carry = (address) => addressOf(heap.allocSlice(u8, c.slice(u8, address, Rect.size)));
    const names = [
      "rect_area",
      "rect_perimeter",
      "point_distance",
      "color_luminance",
      "complex_magnitude",
    ];
    const sandbox = Object.fromEntries(
      names.map((name) => [name, (...args) => exports[name](...args.map(carry))]),
    );
    const { instance } = await WebAssembly.instantiate(compileC(PROGRAM), { sandbox });
    const c = attach(instance);
    const values = [
      c.alloc(Rect, { width: 3, height: 4 }),
      c.alloc(Point2D, { x: 3, y: 4 }),
      c.alloc(Color, { r: 128, g: 64, b: 32 }),
      c.alloc(Complex32, { real: 3, imag: 4 }),
      c.allocCString("hi 🦀"),
    ];
    const [rect, point, color, number, text] = values.map((value) => addressOf(value));
    instance.exports.exchange(rect, point, color, number, text);
    expect(c.read(Rect, rect)).toEqual({ origin: { x: 12, y: 14 }, width: 5, height: 7 });
    expect(c.read(Point2D, point)).toEqual({ x: 4, y: 3 });
    expect(c.read(Color, color)).toEqual({ r: 128, g: 64, b: 32, a: 64 });
    expect(c.read(Complex32, number)).toEqual({ real: 5, imag: expect.closeTo(79.488, 3) });
    expect(c.readCString(text)).toBe("Hi 🦀");
  },
);

test("an abort in the module is a ModuleError with its message and file", async () => {
  const { exports } = await createSandbox();
  expect(() => exports.arena_alloc(exports.arena_new(64, 64), 1, 3)).toThrow(
    expect.objectContaining({
      code: "ABORTED",
      message: expect.stringContaining("power of two"),
      details: expect.objectContaining({ file: expect.stringMatching(/\.ts$/) }),
    }),
  );
});
