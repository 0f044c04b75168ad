import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import {
  Color,
  Point2D,
  Rect,
  addressOf,
  attach,
  bind,
  bool,
  f32,
  f64,
  i32,
  onceCell,
  option,
  out,
  toBytes,
  u16,
  u64,
  u8,
} from "linmem";
import { compile, load, tryCompile } from "../support/assemblyscript.js";
import { BUILDS, bytesAt, compileFixture, statsOf } from "./fixture.js";

describe.each(BUILDS)("in %s", (_, flags) => {
  let bytes, wasm, heap;
  beforeAll(async () => void (bytes = await compileFixture("cells", flags)));
  beforeEach(async () => {
    wasm = await load(bytes);
    heap = attach(wasm);
  });

  test("a cell is an out-parameter", () => {
    const rest = heap.alloc(i32);
    expect([wasm.divide(17, 5, addressOf(rest)), rest.get()]).toEqual([3, 2]);
    expect(bind(heap, wasm.divide, [i32, i32, out(i32)], i32)(23, 4)).toEqual([5, 3]);
  });

  test("update stores the new value and returns it", () => {
    const cell = heap.alloc(f64, 5);
    expect([wasm.halve(addressOf(cell)), cell.get()]).toEqual([2.5, 2.5]);
  });

  test("a static cell starts at zero, keeps its value and shares no bytes with another", () => {
    expect([wasm.countCall(), wasm.countCall()]).toEqual([1n, 2n]);
    heap.view(u64, wasm.callsCell()).set(2n ** 40n);
    expect(wasm.countCall()).toBe(2n ** 40n + 1n);
    expect(heap.read(u64, wasm.otherCell())).toBe(0n);
    expect(wasm.callsCell() % 8).toBe(0);
    expect(wasm.localStatic()).toBe(wasm.localStatic());
  });

  test("a cell in an arena takes the size and alignment of its value", () => {
    const address = wasm.arenaCell();
    expect([address % 8, wasm.arenaUsed(), heap.read(f64, address)]).toEqual([0, 16, 0]);
  });

  test("a OnceCell keeps its first value, even a zero, and has none before", () => {
    const cell = wasm.arenaOnce();
    expect(() => wasm.getOnce(cell)).toThrow(`OnceCell at 0x${cell.toString(16)}: it is not set`);
    expect([wasm.setOnce(cell, 0), wasm.setOnce(cell, 2)]).toEqual([1, 0]);
    expect([wasm.isSet(cell), wasm.getOnce(cell)]).toEqual([1, 0]);
  });

  test("a OnceCell that the host has set is set in the module", () => {
    const cell = onceCell(heap.alloc(option(f64)));
    expect([wasm.isSet(addressOf(cell)), cell.set(1.5)]).toEqual([0, true]);
    expect([wasm.setOnce(addressOf(cell), 2), wasm.getOnce(addressOf(cell))]).toEqual([0, 1.5]);
  });

  test("a OnceCell that the module has set is set on the host", () => {
    const port = onceCell(heap.view(option(u16), wasm.portCell()));
    expect([port.get(), wasm.setPort(8080)]).toEqual([undefined, 1]);
    expect([port.set(80), port.get()]).toEqual([false, 8080]);
    expect(bytesAt(wasm, wasm.portCell(), 8)).toEqual(
      toBytes(option(u16), { tag: "Some", value: 8080 }),
    );
  });

  test("a OnceCell copies a struct in", () => {
    const cell = onceCell(heap.alloc(option(Point2D)));
    const point = heap.alloc(Point2D, { x: 1, y: 2 });
    wasm.setPoint(addressOf(cell), addressOf(point));
    point.x = 9;
    expect(cell.get()).toEqual({ x: 1, y: 2 });
  });

  test("a checked cast refuses an unknown tag, and a set value that is not valid", () => {
    const isValid = (tag, value) => wasm.isOnceBool((value << 32n) | tag);
    expect([isValid(0n, 2n), isValid(1n, 1n), isValid(1n, 2n), isValid(2n, 0n)]).toEqual([
      1, 1, 0, 0,
    ]);
  });
});

test("new takes one heap block of the cell's size", async () => {
  const source = `import { Cell, OnceCell } from "linmem/assembly";
    export * from "linmem/assembly/exports";
    export function newCell(): Cell<f64> { return new Cell<f64>(1.5); }
    export function newOnce(): OnceCell<f64> { return new OnceCell<f64>(); }`;
  const wasm = await load(await compile(source, { transforms: ["linmem/tracking"] }));
  const heap = attach(wasm);
  heap.free(heap.allocSlice(u8, Array(256).fill(255)));
  const { live } = statsOf(wasm);
  const [cell, once] = [wasm.newCell(), wasm.newOnce()];
  expect([heap.read(f64, cell), heap.read(option(f64), once)]).toEqual([1.5, { tag: "None" }]);
  expect(statsOf(wasm).live - live).toBe(8 + 16);
});

test("OnceCell<T> has the size and alignment of option(T), also as a static", async () => {
  const types = Object.entries({ bool, u8, u16, f32, u64, Color, Rect });
  const exported = types.map(
    ([name]) => `
      export function size_${name}(): usize { return sizeOf<OnceCell<${name}>>(); }
      export function align_${name}(): usize { return alignOf<OnceCell<${name}>>(); }
      export function room_${name}(): usize {
        const start = allocStatic<OnceCell<${name}>>().address;
        return memory.data(1) - start;
      }`,
  );
  const wasm = await load(
    await compile(`import { Color, OnceCell, Rect, alignOf, allocStatic, sizeOf } from "linmem/assembly";
      ${exported.join("")}`),
  );
  for (const [name, type] of types) {
    const { size, align } = option(type);
    expect([name, wasm[`size_${name}`](), wasm[`align_${name}`]()]).toEqual([name, size, align]);
    expect(wasm[`room_${name}`]()).toBeGreaterThanOrEqual(size);
  }
});

test.each([
  ['new Cell<string>("a");', "no C layout"],
  ["allocStatic<OnceCell<i32[]>>();", "no C layout"],
  ["allocStatic<Cell<Cell<u64>>>();", "cannot measure this type"],
  ["allocStatic<i32>();", "For a number, use Cell"],
])("%s does not compile", async (statement, message) => {
  const { bytes, messages } = await tryCompile(
    `import { Cell, OnceCell, allocStatic } from "linmem/assembly"; ${statement}`,
  );
  expect(bytes).toBeUndefined();
  expect(messages).toMatch(message);
});
