import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { attach, deref, f64, readLayouts, vecOf, verify } from "linmem";
import { compile, load, tryCompile } from "../support/assemblyscript.js";
import { BUILDS, compileFixture, statsOf } from "./fixture.js";

const bodyOf = (key) => ({ key, mass: key / 2, charge: -key || 0, tag: key & 255 });

describe.each(BUILDS)("in %s", (_, flags) => {
  let bytes, layouts, wasm, heap;
  beforeAll(async () => {
    bytes = await compileFixture("vec", flags);
    layouts = await readLayouts(bytes);
  });
  beforeEach(async () => {
    wasm = await load(bytes);
    heap = attach(wasm);
  });
  const elementsOf = (vec) => deref(heap.view(layouts["Vec<Body>"], vec));
  const keysOf = (vec) => [...elementsOf(vec).readField("key")];

  /** Each changes the list and the array that stands for it alike. `i` and `j` are in range. */
  const STEPS = {
    push: (vec, keys, key) => [wasm.push(vec, key), keys.push(key)],
    pushZeroed: (vec, keys) => keys.push(wasm.pushZeroed(vec)),
    pushOwn: (vec, keys, _, i) => [wasm.pushOwn(vec, i), keys.push(keys[i])],
    pop: (vec, keys) => expect(wasm.pop(vec)).toBe(keys.pop()),
    insert: (vec, keys, key, i) => [wasm.insert(vec, i + 1, key), keys.splice(i + 1, 0, key)],
    insertOwn: (vec, keys, _, i, j) => [wasm.insertOwn(vec, i, j), keys.splice(i, 0, keys[j])],
    rotate: (vec, keys) => [wasm.rotate(vec), keys.unshift(keys.pop())],
    remove: (vec, keys, _, i) => [wasm.remove(vec, i), keys.splice(i, 1)],
    swap: (vec, keys, _, i, j) => [wasm.swap(vec, i, j), ([keys[i], keys[j]] = [keys[j], keys[i]])],
    swapOnHost: (vec, keys, _, i, j) => [
      elementsOf(vec).swap(i, j),
      ([keys[i], keys[j]] = [keys[j], keys[i]]),
    ],
    sort: (vec, keys) => [wasm.sort(vec), keys.sort((a, b) => a - b)],
    reserve: (vec, keys, _, i) => wasm.reserve(vec, i),
    interrupt: () => wasm.interrupt(),
  };
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(300), fc.nat(), fc.nat());

  test.each(["onHeap", "inArena"])(
    "a list %s does as an array does, and the host sees it in place",
    (make) => {
      fc.assert(
        fc.property(fc.array(step, { maxLength: 150, size: "max" }), (steps) => {
          const [vec, keys] = [wasm[make](0), []];
          for (const [name, key, i, j] of steps)
            STEPS[keys.length ? name : "push"](vec, keys, key, i % keys.length, j % keys.length);
          expect(elementsOf(vec).toArray()).toEqual(keys.map(bodyOf));
          wasm.freeVec(vec);
        }),
        { numRuns: 40 },
      );
    },
  );

  test("free gives back all that a list took, and a struct made only to be added is freed", () => {
    const before = statsOf(wasm).live;
    const vec = wasm.onHeap();
    for (let i = 0; i < 50; i++) wasm.pushNew(vec);
    wasm.freeVec(vec);
    expect(statsOf(wasm).live).toBe(before);
  });

  test("the latest list in an arena grows in place, and any other moves", () => {
    const vec = wasm.inArena(2);
    const addressOf = () => heap.view(layouts["Vec<Body>"], vec).address;
    const first = addressOf();
    for (let i = 0; i < 8; i++) wasm.push(vec, i);
    expect([addressOf(), wasm.arenaUsed()]).toEqual([first, 16 + 8 * 15]);
    wasm.interrupt();
    wasm.push(vec, 8);
    expect(addressOf()).not.toBe(first);
    expect(keysOf(vec)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test("a list can fill a fixed arena to its last byte", () => {
    expect(wasm.fillFixedArena(16 + 4 * 100)).toBe(100);
  });

  test("a list keeps its arena from the collector", () => {
    const vec = wasm.orphan();
    wasm.__collect();
    wasm.litter();
    for (let i = 0; i < 100; i++) wasm.push(vec, i);
    expect(keysOf(vec)).toEqual([...Array(100).keys()]);
  });

  test("reserved room is used before it grows again, and clear keeps it", () => {
    const vec = wasm.onHeap();
    wasm.reserve(vec, 100);
    const { allocs } = statsOf(wasm);
    for (let i = 0; i < 100; i++) wasm.insert(vec, 0, i);
    wasm.clear(vec);
    expect([statsOf(wasm).allocs, wasm.capacity(vec), keysOf(vec)]).toEqual([allocs, 100, []]);
  });

  test("a refusal names its cause, and changes nothing", () => {
    const vec = wasm.onHeap();
    expect(() => wasm.pop(vec)).toThrow("cannot pop from an empty Vec");
    for (const key of [3, 1, 2]) wasm.push(vec, key);
    expect(() => wasm.insert(vec, 4, 0)).toThrow("index 4 is out of range: the length is 3");
    expect(() => wasm.remove(vec, -1)).toThrow("index -1 is out of range");
    expect(() => wasm.swap(vec, 0, 3)).toThrow("index 3 is out of range");
    expect(() => elementsOf(vec).swap(0, 3)).toThrow("index 3 is outside a slice of 3 elements");
    expect(() => wasm.reserve(vec, -1)).toThrow("cannot reserve room for -1 elements");
    expect(() => wasm.reserve(vec, 2 ** 31 - 1)).toThrow("2147483647 more elements in a Vec of 3");
    expect(() => wasm.sortUnordered(vec)).toThrow("only numbers sort without a function");
    wasm.failNth(1);
    expect(wasm.tryReserve(vec, 100)).toBe(0);
    expect(keysOf(vec)).toEqual([3, 1, 2]);
  });

  test("a slice of it swaps whole elements", () => {
    const vec = wasm.onHeap();
    for (const key of [1, 2, 3, 4]) wasm.push(vec, key);
    wasm.swapInSlice(vec, 1, 4);
    expect(elementsOf(vec).toArray()).toEqual([1, 4, 3, 2].map(bodyOf));
  });

  test("numbers sort as a typed array does", () => {
    const number = fc.oneof(fc.double(), fc.constantFrom(1, 2, NaN));
    fc.assert(
      fc.property(fc.array(number, { maxLength: 300, size: "max" }), (given) => {
        const values = given.map((value) => value + 0);
        const vec = wasm.sortedNumbers(wasm.__newArray(wasm.FLOAT64_ARRAY.value, values));
        const sorted = deref(heap.view(vecOf(f64), vec)).toArray();
        expect(sorted).toEqual([...Float64Array.from(values).sort()]);
      }),
    );
  });

  test("no order of elements makes sorting quadratic", () => {
    expect(wasm.sortAgainstAdversary(4096)).toBeLessThan(6 * 4096 * 12);
  });

  test("a list is a field of a struct, even of its own element", () => {
    wasm.fell(wasm.plant());
    const before = statsOf(wasm);
    const address = wasm.plant();
    const root = heap.view(layouts.Branch, address);
    expect([...deref(root, "children")].map(({ value }) => value)).toEqual([1, 2, 3, 4, 5]);
    expect(deref(root, "marks").toArray()).toEqual([7]);
    const planted = statsOf(wasm).frees;
    wasm.fell(address);
    expect([planted - before.frees, statsOf(wasm).frees - planted]).toEqual([1, 2]);
  });

  test("elements keep an alignment above the heap's", () => {
    expect(wasm.alignedLines()).toBe(1);
  });

  test("the module names each kind of list", () => {
    const names = Object.keys(layouts).filter((name) => name.startsWith("Vec"));
    expect(names.sort()).toEqual(
      ["Body", "Branch", "Line", "f64", "i32", "u16"].map((each) => `Vec<${each}>`),
    );
  });
});

test("verify takes a module that has lists", async () => {
  const source = `import { Vec } from "linmem/assembly";
    @reprC class Bag { count: u8; items: Vec<f32>; next: Vec<Bag> | null; }
    function twice<T>(vec: Vec<T>): void { vec.push(vec[0]); }
    export function make(): Vec<Bag> { const vec = new Vec<Bag>(); vec.pushZeroed(); twice(vec); return vec; }`;
  const bytes = await compile(source, { transforms: ["linmem/probes"] });
  expect(Object.keys(await readLayouts(bytes))).toEqual(["Bag", "Vec<f32>", "Vec<Bag>"]);
  expect(await verify(bytes)).toMatchObject({ ok: true });
});

test("a list of managed objects is one error, at the user's line", async () => {
  const { messages } = await tryCompile(`import { Vec } from "linmem/assembly";
    export function f(): void { new Vec<string>().push("a"); }`);
  expect(messages).toMatch(/this type has no C layout[^]*in main\.ts\(2,/);
  expect(messages).not.toContain("in ~lib/");
});
