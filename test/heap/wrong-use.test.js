// Each argument of the heap's and the calls' functions is replaced in turn by each wrong value. The
// call may take it, or refuse it with one of linmem's errors, and never with the engine's.

import * as linmem from "linmem";
import { expect, test } from "vitest";

const { Point2D, addressOf, attach, bind, cString, callback, i32, library, mutPointer } = linmem;
const { heap, exports } = await linmem.createSandbox();
const table = new WebAssembly.Table({ initial: 1, element: "anyfunc" });
const withTable = attach(exports, { table });
const { memory, malloc } = exports;
const Step = callback([i32], i32);
const zero = () => 0;

const detached = new Uint8Array(8);
structuredClone(detached.buffer, { transfer: [detached.buffer] });
const WRONG = [
  ...[undefined, null, 1.5, -1, NaN, 2 ** 40, 5n, "x", true, Symbol("x"), zero],
  ...[{}, Object.create(null), { length: 2 ** 40 }, { kind: "out" }, [], [null]],
  ...[detached, detached.buffer, new BigInt64Array(1)],
];

const methodsOf = (name, make, methods) =>
  Object.entries(methods).map(([key, args]) => [
    `${name}.${key}`,
    (...given) => make()[key](...given),
    args,
  ]);
const text = () => addressOf(heap.allocCString("ab"));
const connect = library({ f: () => linmem.signature(["a"], [mutPointer(i32)]) });
const connected = (functions, variables) =>
  library(functions, variables)({ memory, f: zero, v: 8 });
const PARAMETERS = {
  i32,
  Point2D,
  cString,
  Step,
  "int *": mutPointer(i32),
  "void *": mutPointer(),
  "Point2D *": mutPointer(Point2D),
  "char **": mutPointer(cString),
  "inout(Point2D)": linmem.inout(Point2D),
};

const CALLS = [
  ...methodsOf("heap", () => withTable, {
    alloc: () => [Point2D, { x: 1 }, {}],
    allocSlice: () => [i32, [1], {}],
    allocCString: () => ["a", {}],
    view: () => [Point2D, 64],
    slice: () => [i32, 64, 2],
    write: () => [Point2D, malloc(16), {}],
    readCString: () => [text(), {}],
    free: () => [null],
    scope: () => [zero],
    arena: () => [{}],
    adopt: () => [Point2D, malloc(16), {}],
    adoptSlice: () => [i32, malloc(16), 2, {}],
    callback: () => [Step, zero],
  }),
  ...methodsOf("slice", () => heap.allocSlice(Point2D, 2), {
    get: () => [0],
    set: () => [0, {}],
    subslice: () => [0, 1],
    assign: () => [[]],
    readField: () => ["x", new Float64Array(2)],
    writeField: () => ["x", [1]],
  }),
  ...methodsOf("cell", () => heap.alloc(i32), { update: () => [zero] }),
  ...methodsOf("linmem", () => linmem, {
    attach: () => [exports, {}],
    bind: () => [heap, zero, [i32], i32],
    library: () => [{}, {}],
    handle: () => ["Db"],
    diffBlocks: () => [[], []],
  }),
  ...methodsOf("SharedArena", () => linmem.SharedArena, {
    over: () => [new WebAssembly.Memory({ initial: 1 }), 64, 128],
  }),
  ["connect", connect, () => [exports, {}]],
  ["overrides", (overrides) => connect(exports, { overrides })],
  ["a library's entry", (f) => connected({ f }).functions.f()],
  ["a library's signature", (given) => connected({ f: () => given }).functions.f()],
  ["a library's variable", (v) => connected({}, { v }).variables.v],
  ["a parameter's type", (type) => bind(heap, zero, [type])],
  ["attach's memory", (memory) => attach(exports, { memory }).read(i32, 64)],
  ["attach's table", (table) => attach(exports, { table }).callback(Step, zero)],
  ["malloc's result", (given) => attach(exports, { malloc: () => given, free: zero }).alloc(i32)],
  ...Object.entries(PARAMETERS).map(([name, type]) => [
    `an argument for ${name}`,
    bind(withTable, zero, [type]),
  ]),
];

test.each(CALLS.map(([name, call, args = () => [0]]) => ({ name, call, args })))(
  "$name throws only linmem's errors",
  ({ call, args }) => {
    const errors = args().flatMap((_, position) =>
      WRONG.flatMap((value) => {
        try {
          call(...args().with(position, value));
          return [];
        } catch (error) {
          return [error];
        }
      }),
    );
    expect(errors.length).toBeGreaterThan(0);
    expect(errors.filter((error) => !(error instanceof linmem.LinmemError))).toEqual([]);
  },
);

test("at gives no element for what is no index", () => {
  const slice = heap.allocSlice(i32, 2);
  expect(WRONG.map((value) => slice.at(value)).filter((each) => each !== undefined)).toEqual([0]);
});
