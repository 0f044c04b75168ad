// A library of 500 functions, declared as `linmem bindings` writes one.

import * as linmem from "linmem";
import wabt from "wabt";

const { Point2D, attach, bind, callback, f32, f64, i32, library, mutPointer, signature } = linmem;

const NAMES = Array.from({ length: 500 }, (_, index) => `other${index}`);
const Step = callback([i32], i32);

/** It has a malloc of a few fixed blocks, which is enough for the one that calls keep. */
const SOURCE = `(module
  (memory (export "memory") 1)
  (table (export "__indirect_function_table") 1 funcref)
  (func (export "malloc") (param i32) (result i32)
    (select (i32.const 8192) (i32.const 64) (i32.gt_u (local.get 0) (i32.const 1024))))
  (func (export "free") (param i32))
  (func (export "dot") (param i32 i32) (result f64)
    (f64.add (f64.mul (f64.load (local.get 0)) (f64.load (local.get 1)))
      (f64.mul (f64.load offset=8 (local.get 0)) (f64.load offset=8 (local.get 1)))))
  (func (export "bump") (param i32)
    (f32.store (local.get 0) (f32.add (f32.load (local.get 0)) (f32.const 1))))
  (func (export "repeat") (param $count i32) (param $step i32) (result i32) (local $sum i32)
    (loop $again
      (local.set $sum (call_indirect (param i32) (result i32) (local.get $sum) (local.get $step)))
      (br_if $again (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
    (local.get $sum))
  (func ${NAMES.map((name) => `(export "${name}")`).join(" ")} (param i32) (result i32) (local.get 0)))`;

const FORWARDER = `(module (func (export "f") (import "" "f") (param i32) (result i32)))`;

const connect = library({
  ...Object.fromEntries(NAMES.map((name) => [name, () => signature(["value"], [i32], i32)])),
  dot: () => signature(["a", "b"], [Point2D, Point2D], f64),
  bump: () => signature(["values"], [mutPointer(f32)]),
  repeat: () => signature(["count", "step"], [i32, Step], i32),
});

async function instantiate(source, imports) {
  const { buffer } = (await wabt()).parseWat("bench.wat", source).toBinary({});
  return (await WebAssembly.instantiate(buffer, imports)).instance;
}

/** Every function has been used, so that the object which holds them is as large as it gets. */
async function connected() {
  const instance = await instantiate(SOURCE);
  const { heap, functions } = connect(instance);
  for (const name of NAMES) functions[name](1);
  return { exports: instance.exports, heap, functions };
}

function throughFunctions(functions, count) {
  let sum = 0;
  for (let index = 0; index < count; index++)
    sum += functions.dot({ x: index, y: 1 }, { x: index + 3, y: 5 });
  return sum;
}

function throughBind(dot, count) {
  let sum = 0;
  for (let index = 0; index < count; index++)
    sum += dot({ x: index, y: 1 }, { x: index + 3, y: 5 });
  return sum;
}

function bumping(functions, values, count) {
  values[0] = 0;
  for (let index = 0; index < count; index++) functions.bump(values);
  return values[0];
}

function bumpingByHand({ memory, bump }, values, count) {
  const address = 32_768;
  values[0] = 0;
  for (let index = 0; index < count; index++) {
    const copy = new Float32Array(memory.buffer, address, values.length);
    copy.set(values);
    bump(address);
    values.set(copy);
  }
  return values[0];
}

const plan = { warmUps: 20, rounds: 41 };

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "A call with two points by value, through connect and through bind",
    unit: "call",
    plan,
    goals: [{ subject: "functions.dot", baseline: "bind", within: 1.2 }],
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      const { exports, heap, functions } = await connected();
      const dot = bind(heap, exports.dot, [Point2D, Point2D], f64);
      const contenders = {
        "functions.dot": () => throughFunctions(functions, count),
        bind: () => throughBind(dot, count),
      };
      return { operations: count, contenders };
    },
  },
  {
    title: "Connecting 500 functions, against attaching alone",
    unit: "connection",
    plan,
    goals: [{ subject: "connect", baseline: "attach", within: 1.2 }],
    async prepare({ tiny }) {
      const count = tiny ? 2 : 200;
      const instance = await instantiate(SOURCE);
      const repeating = (open) => () => Array.from({ length: count }, () => open(instance)).length;
      return {
        operations: count,
        contenders: { connect: repeating(connect), attach: repeating(attach) },
      };
    },
  },
  {
    title: "A Float32Array of 16, copied in and back",
    unit: "call",
    plan,
    goals: [{ subject: "mutPointer", baseline: "by hand", within: 2 }],
    async prepare({ tiny }) {
      const count = tiny ? 100 : 20_000;
      const { exports, functions } = await connected();
      const values = new Float32Array(16);
      const contenders = {
        mutPointer: () => bumping(functions, values, count),
        "by hand": () => bumpingByHand(exports, values, count),
      };
      return { operations: count, contenders };
    },
  },
  {
    title: "A callback from a loop, against a function put in the table by hand",
    unit: "callback",
    plan,
    goals: [{ subject: "callback", baseline: "by hand", within: 2 }],
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      const { exports, functions } = await connected();
      const step = (sum) => sum + 1;
      const { f } = (await instantiate(FORWARDER, { "": { f: step } })).exports;
      const index = exports.__indirect_function_table.grow(1, f);
      const contenders = {
        callback: () => functions.repeat(count, step),
        "by hand": () => exports.repeat(count, index),
      };
      return { operations: count, contenders };
    },
  },
];
