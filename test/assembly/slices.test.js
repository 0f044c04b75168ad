import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, load, tryCompile } from "../support/assemblyscript.js";
import { BUILDS, compileFixture, statsOf } from "./fixture.js";

const elements = fc.array(fc.integer({ min: -32768, max: 32767 }), { maxLength: 8 });
const index = fc.oneof(
  { arbitrary: fc.integer({ min: -10, max: 10 }), weight: 6 },
  fc.constantFrom(-(2 ** 31), 2 ** 31 - 1, 2 ** 30),
);

describe.each(BUILDS)("in %s", (_, flags) => {
  let wasm;
  beforeAll(async () => void (wasm = await load(await compileFixture("slices", flags))));

  function sliceOf(values) {
    const slice = wasm.newSlice(values.length);
    values.forEach((value, at) => wasm.set(slice, at, value));
    return slice;
  }
  const valuesOf = (slice) =>
    Array.from({ length: wasm.lengthOf(slice) }, (_, at) => wasm.get(slice, at));

  test("at, first and last agree with an array, and are null where it has nothing", () => {
    fc.assert(
      fc.property(elements, index, (values, at) => {
        const slice = sliceOf(values);
        expect([wasm.at(slice, at), wasm.first(slice), wasm.last(slice)]).toEqual(
          [values.at(at), values.at(0), values.at(-1)].map((value) => value ?? NaN),
        );
      }),
    );
  });

  test("a sub-slice is that of an array, in place or not, or aborts and changes nothing", () => {
    fc.assert(
      fc.property(elements, index, index, fc.boolean(), (values, start, end, inPlace) => {
        const slice = sliceOf(values);
        const into = inPlace ? slice : wasm.emptySlice();
        const narrow = () => wasm.subslice(slice, start, end, into);
        if (start >= 0 && start <= end && end <= values.length) {
          expect(narrow()).toBe(into);
          expect(valuesOf(into)).toEqual(values.slice(start, end));
          if (inPlace) return;
        } else {
          expect(narrow).toThrow(
            `${start} to ${end} is out of range: the length is ${values.length}`,
          );
        }
        expect(valuesOf(slice)).toEqual(values);
      }),
      { numRuns: 500 },
    );
  });

  test("a split gives both parts, also when one of them replaces the slice", () => {
    fc.assert(
      fc.property(elements, index, fc.constantFrom(-1, 0, 1), (values, at, reused) => {
        const slice = sliceOf(values);
        const parts = [0, 1].map((part) => (part === reused ? slice : wasm.emptySlice()));
        const split = () => wasm.splitAt(slice, at, ...parts);
        if (at >= 0 && at <= values.length) {
          split();
          expect(parts.map(valuesOf)).toEqual([values.slice(0, at), values.slice(at)]);
        } else {
          expect(split).toThrow(`0 to ${at} is out of range`);
          expect(valuesOf(slice)).toEqual(values);
        }
      }),
      { numRuns: 300 },
    );
  });

  test("a window is null unless all of it is there", () => {
    fc.assert(
      fc.property(elements, index, index, (values, start, size) => {
        const find = () => wasm.window(sliceOf(values), start, size);
        if (size < 1) expect(find).toThrow(`a window holds at least 1 element, not ${size}`);
        else if (start < 0 || start + size > values.length) expect(find()).toBe(0);
        else expect(valuesOf(find())).toEqual(values.slice(start, start + size));
      }),
      { numRuns: 500 },
    );
  });

  test("forEach visits every element in order, with its index", () => {
    fc.assert(
      fc.property(elements, (values) => {
        const digest = values.reduce((sum, value, at) => (Math.imul(sum, 31) + value + at) | 0, 0);
        expect(wasm.digestOf(sliceOf(values))).toBe(digest);
      }),
    );
  });

  test("an index is checked against the sub-slice, not its parent", () => {
    const part = wasm.subslice(sliceOf([1, 2, 3, 4]), 1, 3, wasm.emptySlice());
    expect(() => wasm.get(part, 2)).toThrow("index 2 is out of range: the length is 2");
    expect(() => wasm.set(part, -1, 0)).toThrow("index -1 is out of range");
  });

  test("the parts of a slice of structs are the same memory", () => {
    expect(wasm.writeThroughParts()).toBe(557);
  });

  test("nothing is allocated on the heap", () => {
    const before = statsOf(wasm).allocs;
    const slice = sliceOf([1, 2, 3, 4]);
    wasm.splitAt(slice, 1, wasm.emptySlice(), slice);
    wasm.digestOf(wasm.subslice(slice, 0, 2, slice));
    wasm.last(wasm.window(slice, 0, 2));
    expect(statsOf(wasm).allocs).toBe(before);
  });
});

describe("under --noUnsafe", () => {
  const flags = ["--noUnsafe"];

  test.each(["slices", "cells"])("the checked operations on %s compile", async (name) => {
    expect(WebAssembly.validate(await compileFixture(name, flags))).toBe(true);
  });

  test.each(["slice.pointAt(8, 1)", "slice.uncheckedGet(0)"])("%s does not", async (call) => {
    const source = `import { Slice } from "linmem/assembly";
      export function run(slice: Slice<u8>): void { ${call}; }`;
    await compile(source);
    expect((await tryCompile(source, { flags })).messages).toMatch("Operation is unsafe");
  });
});
