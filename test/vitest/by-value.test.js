import { inspect, isDeepStrictEqual } from "node:util";
import { describe, expect, test, vi } from "vitest";
import * as linmem from "linmem";
import "linmem/vitest";
import { failureOf } from "../support/failure.js";

const { Point2D, Rect, array, chars, createSandbox, onceCell, option, struct } = linmem;
const { u32, u64, u8, unchecked, union } = linmem;

const { heap } = await createSandbox();
const point = (x) => heap.alloc(Point2D, { x });

class Box {
  #label = "box";
  constructor(content) {
    this.content = content;
  }
  get label() {
    return this.#label;
  }
}

const Odd = struct("Odd", { toJSON: u64, constructor: u8, length: array(u8, 1) });
const Word = union("Word", { word: u32, text: chars(4) });

describe.each([
  ["a view", point, (x) => ({ x, y: 0 })],
  ["a nested view", (x) => heap.alloc(Rect, { origin: { x } }).origin, (x) => ({ x, y: 0 })],
  ["an unchecked view", (x) => unchecked(point(x)), (x) => ({ x, y: 0 })],
  ["a union", (n) => heap.alloc(Word, { text: `${n}` }), (n) => ({ word: 48 + n, text: `${n}` })],
  [
    "a view with awkward names",
    (n) => heap.alloc(Odd, { length: [n] }),
    (n) => ({ toJSON: 0n, constructor: 0, length: [n] }),
  ],
  ["a slice", (n) => heap.allocSlice(u32, [0, n]), (n) => [0, n]],
  ["a slice of structs", (x) => heap.allocSlice(Point2D, [{ x }]), (x) => [{ x, y: 0 }]],
  ["a cell", (n) => heap.alloc(u32, n), (n) => n],
  [
    "a write-once cell",
    (value) => onceCell(heap.alloc(option(u8), { tag: "Some", value })),
    (n) => n,
  ],
  ["a string", (n) => heap.allocCString(`text ${n}`), (n) => `text ${n}`],
])("%s", (_, inMemory, plain) => {
  const wrappers = [
    (part) => part,
    (part) => [{ part }],
    (part) => new Box([part]),
    (part) => new Map([[0, part]]),
  ];
  const sides = [
    [inMemory, inMemory],
    [inMemory, plain],
    [plain, inMemory],
  ];

  test.each(["toEqual", "toStrictEqual", "toMatchObject"])("is its value to %s", (matcher) => {
    for (const [left, right] of sides) {
      for (const wrap of wrappers) {
        expect({ it: wrap(left(1)) })[matcher]({ it: wrap(right(1)) });
        expect({ it: wrap(left(1)) }).not[matcher]({ it: wrap(right(2)) });
      }
      expect(left(1))[matcher](right(1));
      expect(left(1)).not[matcher](right(2));
    }
  });

  test("is its value in a list, as a property and as an argument", () => {
    for (const [left, right] of sides) {
      const called = vi.fn();
      called(left(1));
      expect([left(0), left(1)]).toContainEqual(right(1));
      expect([left(0), left(1)]).not.toContainEqual(right(2));
      expect({ it: left(1) }).toHaveProperty("it", right(1));
      expect({ it: left(1) }).not.toHaveProperty("it", right(2));
      expect(called).toHaveBeenCalledWith(right(1));
      expect(called).not.toHaveBeenCalledWith(right(2));
    }
  });

  test("is its value in a failure", () => {
    for (const matcher of ["toEqual", "toBe"]) {
      const failure = failureOf(() => expect(new Box(inMemory(1)))[matcher](inMemory(2)));
      expect(isDeepStrictEqual(failure.actual.content, plain(1))).toBe(true);
      expect(isDeepStrictEqual(failure.expected, plain(2))).toBe(true);
    }
  });
});

test("asymmetric matchers and promises see values", async () => {
  expect(heap.allocSlice(u8, [1, 2])).toEqual(expect.arrayContaining([2]));
  expect(heap.allocSlice(u8, [1, 2])).not.toEqual(expect.not.arrayContaining([2]));
  expect({ name: heap.allocStr("abc") }).toEqual({ name: expect.stringContaining("b") });
  expect(heap.allocSlice(Point2D, [{ x: 3 }])).toContainEqual(expect.objectContaining({ x: 3 }));
  await expect(Promise.resolve([point(1)])).resolves.toEqual([point(1)]);
  await expect(Promise.resolve([point(1)])).resolves.not.toEqual([point(2)]);
});

test("the data around a view is compared as before, and is not changed", () => {
  const ring = (x) => {
    const node = { at: point(x) };
    return Object.freeze(Object.assign(node, { next: node }));
  };
  const first = ring(1);
  expect(first).toEqual(ring(1));
  expect(first).not.toEqual(ring(2));
  heap.free(first.at);
  expect(new Box(point(1))).toMatchObject({ label: "box", content: { x: 1 } });
  expect({ at: point(1), gone: undefined }).not.toStrictEqual({ at: point(1) });
});

test("what cannot be read is an error to compare, and still has its identity", () => {
  const freed = point(1);
  heap.free(freed);
  expect(() => expect(freed).not.toEqual(point(2))).toThrow("after it was freed");
  expect(freed).not.toBe(point(1));
  expect(new Set([freed])).not.toEqual(new Set([point(1)]));
  expect(failureOf(() => expect(freed).toBeNull()).actual).toContain("after it was freed");

  const [ff, fe] = [0xff, 0xfe].map((byte) => heap.str(linmem.addressOf(heap.alloc(u8, byte)), 1));
  expect(() => expect(ff).toEqual(fe)).toThrow("invalid UTF-8");

  const Deep = Array.from({ length: 40 }).reduce((a) => union("Deep", { a, b: a }), u8);
  expect(() => expect(heap.alloc(Deep)).toEqual(heap.alloc(Deep))).toThrow("too large");
});

test("a snapshot holds values", () => {
  const all = [heap.alloc(Odd), heap.allocSlice(u8, [1]), heap.alloc(u32, 2), heap.allocStr("c")];
  expect(all).toMatchInlineSnapshot(`
    [
      {
        "constructor": 0,
        "length": [
          0,
        ],
        "toJSON": 0n,
      },
      [
        1,
      ],
      2,
      "c",
    ]
  `);
});

test("a printer that walks a slice's properties does not reach the memory", () => {
  expect(inspect(heap.allocSlice(u8, 1), { customInspect: false, depth: 9 })).not.toContain(
    "Uint8Array",
  );
});

test("a cell is its value in JSON", () => {
  expect(JSON.stringify([heap.alloc(u32, 2), onceCell(heap.alloc(option(u8)))])).toBe("[2,null]");
});
