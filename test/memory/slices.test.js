import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Point2D,
  addressOf,
  attach,
  bigEndian,
  bool,
  createSandbox,
  f32,
  f64,
  i16,
  i32,
  i64,
  i8,
  u16,
  u32,
  u64,
  u8,
} from "linmem";
import { failureOf } from "../support/failure.js";

const bareHeap = () => attach(new WebAssembly.Memory({ initial: 1 }));
const heap = bareHeap();

function sliceOf(type, values, address = 64) {
  const slice = heap.slice(type, address, values.length);
  slice.assign(values);
  return slice;
}

const short = fc.integer({ min: -32768, max: 32767 });
const index = fc.oneof(
  { arbitrary: fc.integer({ min: -10, max: 10 }), weight: 6 },
  fc.constantFrom(0.5, -0.5, NaN, Infinity, -Infinity, 2 ** 32, 2 ** 32 + 1),
);
const isWithin = (value, min, max) => Number.isInteger(value) && value >= min && value <= max;
const expectOutOfRange = (action) => expect(failureOf(action).code).toBe("INDEX_OUT_OF_RANGE");

describe.each([
  ["aligned numbers", i16, 64, short, (value) => value],
  ["unaligned numbers", i16, 65, short, (value) => value],
  ["bigints", i64, 64, short.map(BigInt), (value) => value],
  [
    "structs",
    Point2D,
    64,
    fc.tuple(short, short).map(([x, y]) => ({ x, y })),
    (view) => view && { x: view.x, y: view.y },
  ],
])("a slice of %s", (_, type, address, element, plain) => {
  /** Holds `check(slice, values, ...others)` for slices and the arrays that they were made from. */
  function holds(others, check) {
    fc.assert(
      fc.property(fc.array(element, { maxLength: 8 }), ...others, (values, ...rest) => {
        check(sliceOf(type, values, address), values, ...rest);
      }),
      { numRuns: 300 },
    );
  }

  test("has the length, ends and order of an array", () => {
    holds([], (slice, values) => {
      expect([slice.length, plain(slice.first), plain(slice.last)]).toEqual([
        values.length,
        values[0],
        values.at(-1),
      ]);
      expect([[...slice].map(plain), slice.toArray()]).toEqual([values, values]);
    });
  });

  test("gives undefined from at, and throws from an index, where there is no element", () => {
    holds([index], (slice, values, at) => {
      expect(plain(slice.at(at))).toEqual(Number.isInteger(at) ? values.at(at) : undefined);
      for (const read of [() => slice.get(at), () => slice[at]]) {
        if (isWithin(at, 0, values.length - 1)) expect(plain(read())).toEqual(values[at]);
        else expectOutOfRange(read);
      }
    });
  });

  test("writes one element, or none", () => {
    holds([index, element, fc.boolean()], (slice, values, at, value, byMethod) => {
      const write = () => (byMethod ? slice.set(at, value) : (slice[at] = value));
      const exists = isWithin(at, 0, values.length - 1);
      if (exists) write();
      else expectOutOfRange(write);
      expect(slice.toArray()).toEqual(exists ? values.with(at, value) : values);
    });
  });

  test("has sub-slices on the same bytes", () => {
    holds([index, index], (slice, values, start, end) => {
      if (!isWithin(end, 0, values.length) || !isWithin(start, 0, end))
        return expectOutOfRange(() => slice.subslice(start, end));
      const part = slice.subslice(start, end);
      expect(part.toArray()).toEqual(values.slice(start, end));
      expect(addressOf(part)).toBe(address + start * type.size);
      expectOutOfRange(() => part.get(end - start));
    });
  });

  test("splits in two", () => {
    holds([index], (slice, values, at) => {
      if (!isWithin(at, 0, values.length)) return expectOutOfRange(() => slice.splitAt(at));
      expect(slice.splitAt(at).map((part) => part.toArray())).toEqual([
        values.slice(0, at),
        values.slice(at),
      ]);
    });
  });

  test("has each run of neighbours as a window", () => {
    holds([index], (slice, values, size) => {
      if (!isWithin(size, 1, Infinity)) return expectOutOfRange(() => slice.windows(size));
      const runs = values.map((_, start) => values.slice(start, start + size));
      expect([...slice.windows(size)].map((run) => run.toArray())).toEqual(
        runs.filter((run) => run.length === size),
      );
    });
  });
});

test("an error names the index and the length", () => {
  expect(failureOf(() => sliceOf(u8, [1, 2, 3]).get(3))).toMatchObject({
    message: "index 3 is outside a slice of 3 elements",
    details: { index: 3, length: 3 },
  });
});

test("assign writes the leading elements, or none", () => {
  const slice = sliceOf(u8, [1, 2, 3]);
  slice.assign([9]);
  for (const values of [
    [7, 256],
    [7, 7, 7, 7],
  ])
    expect(failureOf(() => slice.assign(values)).code).toBe("INVALID_VALUE");
  expect(slice.toArray()).toEqual([9, 2, 3]);
});

test.each([
  ["slice", (slice) => slice],
  ["typed array", (slice) => slice.uncheckedTypedArray()],
])("assign takes an overlapping %s as it was before", (_, source) => {
  for (const shared of [false, true]) {
    const slice = attach(new WebAssembly.Memory({ initial: 1, maximum: 1, shared })).slice(
      u16,
      64,
      5,
    );
    slice.assign([1, 2, 3, 4, 5]);
    slice.subslice(1).assign(source(slice.subslice(0, 3)));
    expect([shared, slice.toArray()]).toEqual([shared, [1, 1, 2, 3, 5]]);
  }
});

test("iteration goes on after the memory grows", () => {
  const heap = bareHeap();
  const slice = heap.slice(u32, 64, 3);
  slice.assign([1, 2, 3]);
  expect(Array.from(slice, (value) => (heap.memory.grow(1), value))).toEqual([1, 2, 3]);
});

test("parts and iterators die with their block", async () => {
  const { heap } = await createSandbox();
  const slice = heap.allocSlice(u32, [1, 2, 3]);
  const [part, empty] = slice.splitAt(3);
  const [elements, windows] = [slice[Symbol.iterator](), slice.windows(2)];
  elements.next();
  heap.free(slice);
  const uses = [
    () => part.first,
    () => empty.last,
    () => empty.toArray(),
    () => part.subslice(0),
    () => part.uncheckedTypedArray(),
    () => elements.next(),
    () => windows.next(),
  ];
  for (const use of uses) expect(failureOf(use).code).toBe("DANGLING");
});

describe("the typed array", () => {
  test.each([
    [u8, Uint8Array],
    [i8, Int8Array],
    [u16, Uint16Array],
    [i16, Int16Array],
    [u32, Uint32Array],
    [i32, Int32Array],
    [u64, BigUint64Array],
    [i64, BigInt64Array],
    [f32, Float32Array],
    [f64, Float64Array],
  ])("of $name is the slice's own bytes", (type, Class) => {
    const values = [1, 2, 3, 4].map(Class.name.startsWith("Big") ? BigInt : Number);
    const slice = sliceOf(type, values);
    const typed = slice.subslice(1, 3).uncheckedTypedArray();
    expect(typed).toEqual(Class.from(values.slice(1, 3)));
    typed.reverse();
    expect(slice.toArray().map(Number)).toEqual([1, 3, 2, 4]);
  });

  test("goes empty when the memory grows, and can be asked for again", () => {
    const heap = bareHeap();
    const slice = heap.slice(f32, 64, 2);
    const typed = slice.uncheckedTypedArray().fill(0.5);
    heap.memory.grow(1);
    expect([typed.length, [...slice.uncheckedTypedArray()]]).toEqual([0, [0.5, 0.5]]);
  });

  test.each([
    [u32, 66],
    [bigEndian(u32), 64],
    [bool, 64],
    [Point2D, 64],
  ])("is refused for $name that is not an aligned little-endian number", (type, address) => {
    expect(() => heap.slice(type, address, 2).uncheckedTypedArray()).toThrow(
      `there is no typed array of ${type.name}`,
    );
  });
});
