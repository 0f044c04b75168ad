import fc from "fast-check";
import {
  addressOf,
  array,
  attach,
  bigEndian,
  bind,
  bits,
  bool,
  castSlice,
  createSandbox,
  f32,
  f64,
  i64,
  pointer,
  Point2D,
  Rect,
  struct,
  toBytes,
  u16,
  u32,
  u8,
} from "linmem";
import { afterEach, describe, expect, test, vi } from "vitest";
import { failureOf } from "../support/failure.js";

const SIZE = 10_000;
const BYTES = Uint8Array.from({ length: SIZE }, (_, index) => index % 251);
const Image = struct("Image", { width: u32, pixels: array(u8, SIZE), height: u8 });
const Packet = struct("Packet", { length: u32, body: array(u8) });
const NAN_BITS = 0x7ff0_0000_0000_1234n;

const heapOf = (options) => attach(new WebAssembly.Memory({ initial: 1, maximum: 2, ...options }));

describe("one copy", () => {
  afterEach(() => vi.restoreAllMocks());

  test.each([
    ["allocSlice", ({ heap }) => heap.allocSlice(u8, BYTES)],
    ["allocSlice of a Buffer", ({ heap }) => heap.allocSlice(u8, Buffer.from(BYTES.buffer))],
    ["allocSlice of a slice", ({ heap, source }) => heap.allocSlice(u8, source)],
    ["an arena's", ({ heap }) => heap.arena().allocSlice(u8, BYTES)],
    ["assign", ({ image }) => (image.pixels.assign(BYTES), image.pixels)],
    ["assign of a slice", ({ image, source }) => (image.pixels.assign(source), image.pixels)],
    ["setting a field", ({ image }) => ((image.pixels = BYTES), image.pixels)],
    ["alloc of a struct", ({ heap }) => heap.alloc(Image, { width: 1, pixels: BYTES }).pixels],
    ["a flexible array", ({ heap }) => heap.alloc(Packet, { body: BYTES }).body.withLength(SIZE)],
    [
      "write of a struct",
      ({ heap, image }) => (
        heap.write(Image, addressOf(image), { pixels: BYTES, height: 2 }),
        image.pixels
      ),
    ],
    ["toTypedArray", ({ source }) => source.toTypedArray()],
    [
      "an argument",
      ({ heap }) => {
        let seen;
        bind(heap, (address) => void (seen = heap.slice(u8, address, SIZE).toArray()), [
          pointer(u8),
        ])(BYTES);
        return seen;
      },
    ],
  ])("%s", async (_, copy) => {
    const { heap } = await createSandbox();
    const scene = { heap, image: heap.alloc(Image), source: heap.allocSlice(u8, BYTES) };
    const [set, slice] = ["set", "slice"].map((name) =>
      vi.spyOn(Object.getPrototypeOf(Uint8Array.prototype), name),
    );
    const result = copy(scene);
    expect(set.mock.calls.map(([bytes]) => bytes.length)).toEqual([SIZE]);
    expect(slice).not.toHaveBeenCalled();
    expect(Buffer.from([...result]).equals(BYTES)).toBe(true);
  });
});

test.each([false, true])(
  "overlapping parts are read before any is written (shared: %s)",
  (shared) => {
    const Pair = struct("Pair", { a: array(u16, 200), gap: u16, b: array(u16, 200) });
    const part = fc.option(
      fc.record({ start: fc.nat(500), length: fc.nat(200), isSlice: fc.boolean() }),
      { nil: undefined },
    );
    const heap = heapOf({ shared });
    const all = new Uint16Array(heap.memory.buffer, 0, 800);
    const asPlainValues = fc.property(part, part, (...parts) => {
      const outcomeOf = (convert) => {
        all.forEach((_, index) => (all[index] = index));
        const value = { gap: 9 };
        parts.forEach((each, nth) => {
          if (!each) return;
          const { start, length, isSlice } = each;
          value["ab"[nth]] = convert(
            isSlice ? heap.slice(u16, 2 * start, length) : all.subarray(start, start + length),
          );
        });
        heap.write(Pair, 200, value);
        return all.join();
      };
      expect(outcomeOf((source) => source)).toBe(outcomeOf((source) => [...source]));
    });
    fc.assert(asPlainValues, { numRuns: 100 });
  },
);

test("a refused value changes nothing, wherever its long parts are", async () => {
  const { heap } = await createSandbox();
  const image = heap.alloc(Image);
  const freed = heap.allocSlice(u8, BYTES);
  heap.free(freed);
  const Nested = struct("Nested", { packet: Packet, pad: array(u8, 300) });
  const { liveBytes } = heap.stats();
  for (const [value, message] of [
    [{ pixels: BYTES, height: 256 }, "Image.height"],
    [{ pixels: BYTES, depth: 1 }, 'no field "depth"'],
    [{ width: 1, pixels: new Uint8Array(SIZE + 1) }, "at most 10000"],
    [{ width: 1, pixels: Int16Array.of(1, -1) }, "Image.pixels[1]"],
    [{ width: 1, pixels: freed }, "after it was freed"],
  ]) {
    expect(() => heap.write(Image, addressOf(image), value)).toThrow(message);
    expect(() => heap.alloc(Image, value)).toThrow(message);
  }
  expect(() => heap.alloc(Nested, { packet: { body: BYTES } })).toThrow("nested");
  expect(castSlice(u8, image).toTypedArray().some(Boolean)).toBe(false);
  expect(heap.stats().liveBytes).toBe(liveBytes);
});

test("what a short array leaves out is kept by a write, and zero in a new block", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const heap = attach(memory, { malloc: () => 64, free() {} });
  const bytes = new Uint8Array(memory.buffer, 64, 400).fill(7);
  heap.write(array(u8, 400), 64, Uint8Array.of(1));
  expect([bytes[0], bytes[1], bytes[399]]).toEqual([1, 7, 7]);
  heap.alloc(array(u8, 400), Uint8Array.of(2));
  expect([bytes[0], bytes[1], bytes[399]]).toEqual([2, 0, 0]);
});

test("a source in the same memory outlasts the growth that makes room for its copy", async () => {
  const { heap } = await createSandbox();
  for (const sourceOf of [(slice) => slice, (slice) => slice.uncheckedTypedArray()]) {
    const size = heap.memory.buffer.byteLength;
    const first = heap.allocSlice(u8, 3 * size);
    first.set(first.length - 1, 9);
    const before = heap.memory.buffer.byteLength;
    expect(heap.allocSlice(u8, sourceOf(first)).last).toBe(9);
    expect(heap.memory.buffer.byteLength).toBeGreaterThan(before);
  }
});

test("a NaN keeps its payload on every way in and out", () => {
  const heap = heapOf();
  const nans = new Float64Array(new BigInt64Array(9).fill(NAN_BITS).buffer);
  const points = heap.slice(Point2D, 64, 9);
  points.writeField("y", nans);
  heap.slice(f64, 1024, 9).assign(points.readField("y"));
  const out = heap.slice(f64, 1024, 9).toTypedArray();
  expect([...new BigInt64Array(out.buffer)]).toEqual(Array(9).fill(NAN_BITS));
  expect(castSlice(i64, toBytes(array(f64, 1), nans.subarray(8))).first).toBe(NAN_BITS);
});

describe("a field of every element", () => {
  const Mixed = struct("Mixed", {
    a: u8,
    b: u16,
    c: f32,
    d: i64,
    e: bigEndian(u32),
    f: bits(u8, 3),
    g: array(u16, 2),
    h: bool,
  });
  const CLASSES = {
    a: Uint8Array,
    b: Uint16Array,
    c: Float32Array,
    d: BigInt64Array,
    e: Uint32Array,
    f: Uint8Array,
  };

  test("is what the views hold, at any alignment and length", () => {
    const heap = heapOf();
    const agrees = fc.property(
      fc.constantFrom(...Object.keys(CLASSES)),
      fc.nat(8),
      fc.array(fc.nat(7), { maxLength: 11 }),
      fc.boolean(),
      (name, skew, numbers, isTyped) => {
        const values = name === "d" ? numbers.map(BigInt) : numbers;
        const bytes = new Uint8Array(heap.memory.buffer, 0, 1024);
        const slice = heap.slice(Mixed, 64 + skew, values.length);
        bytes.fill(1);
        values.forEach((value, index) => (slice.get(index)[name] = value));
        const expected = bytes.join();
        expect(slice.readField(name)).toEqual(CLASSES[name].from(values));
        bytes.fill(1);
        slice.writeField(name, isTyped ? CLASSES[name].from(values) : values);
        expect(bytes.join()).toBe(expected);
      },
    );
    fc.assert(agrees, { numRuns: 300 });
  });

  test("goes by a path, into a given array, and from a shorter one", () => {
    const rects = heapOf().slice(Rect, 64, 3);
    rects.writeField("origin.y", [1, 2]);
    const into = new Float64Array(4).fill(9);
    expect(rects.readField("origin.y", into)).toBe(into);
    expect([...into]).toEqual([1, 2, 0, 9]);
    expect(heapOf().slice(Mixed, 0, 1).readField("g[1]")).toEqual(Uint16Array.of(0));
  });

  test("may overlap the array", () => {
    const heap = heapOf();
    const [points, numbers] = [
      heap.slice(Point2D, 0, 4),
      new Float64Array(heap.memory.buffer, 0, 8),
    ];
    numbers.set([1, 2, 3, 4]);
    points.writeField("y", numbers.subarray(0, 4));
    expect([...numbers]).toEqual([1, 1, 3, 2, 0, 3, 0, 4]);
    points.readField("y", numbers.subarray(3));
    expect([...numbers.subarray(3, 7)]).toEqual([1, 2, 3, 4]);
  });

  test.each([
    [(slice) => slice.readField("z"), 'Mixed has no field "z"'],
    [(slice) => slice.readField("h"), "no typed array holds Mixed.h, which is bool"],
    [(slice) => slice.toTypedArray(), "no typed array holds Mixed"],
    [(slice) => slice.get(0).g.readField("x"), "u16 has no field"],
    [(slice) => slice.readField("c", new Float64Array(2)), "f32 is copied into a Float32Array"],
    [(slice) => slice.readField("c", new Float32Array(1)), "2 elements into a Float32Array of 1"],
    [(slice) => slice.writeField("a", [1, 2, 3]), "at most 2"],
    [(slice) => slice.writeField("a", [1, 256]), "256 to Mixed[1].a"],
    [(slice) => slice.writeField("f", Uint8Array.of(1, 8)), "from 0 to 7"],
  ])("is refused with the cause, and nothing changes (%#)", (use, message) => {
    const slice = heapOf().slice(Mixed, 64, 2);
    expect(failureOf(() => use(slice)).message).toContain(message);
    expect(castSlice(u8, slice).toTypedArray().some(Boolean)).toBe(false);
  });

  test("is refused after a free", async () => {
    const { heap } = await createSandbox();
    const points = heap.allocSlice(Point2D, 2);
    heap.free(points);
    for (const use of [() => points.readField("x"), () => points.writeField("x", [1])])
      expect(failureOf(use).code).toBe("DANGLING");
  });
});
