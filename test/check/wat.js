// Small modules, written as text, for the tests of the checker's API.

import { CheckedModule } from "linmem/check";
import initWabt from "wabt";

const wabt = await initWabt();
const FEATURES = {
  threads: true,
  memory64: true,
  multi_memory: true,
  tail_call: true,
  exceptions: true,
};

export function assemble(fields, { names = true } = {}) {
  const module = wabt.parseWat("main.wat", `(module ${fields})`, FEATURES);
  return module.toBinary({ write_debug_names: names }).buffer;
}

/** Functions 0 and 1. It reuses the last block that was freed if that is large enough. */
export const allocator = (malloc = "malloc", free = "free") => `
  (global $next (mut i32) (i32.const 8192))
  (global $spare (mut i32) (i32.const 0))
  (func $${malloc} (param $size i32) (result i32) (local $block i32) (local $end i32)
    (if (local.tee $block (global.get $spare)) (then
      (if (i32.ge_u (i32.load (i32.sub (local.get $block) (i32.const 16))) (local.get $size)) (then
        (global.set $spare (i32.load (local.get $block)))
        (return (local.get $block))))))
    (local.set $block (i32.add (global.get $next) (i32.const 16)))
    (local.set $end (i32.and (i32.add (i32.add (local.get $block) (local.get $size)) (i32.const 31)) (i32.const -16)))
    (loop $grow
      (if (i32.gt_u (local.get $end) (i32.shl (memory.size) (i32.const 16))) (then
        (br_if $grow (i32.ge_s (memory.grow (i32.const 1)) (i32.const 0)))
        (return (i32.const 0)))))
    (i32.store (global.get $next) (local.get $size))
    (global.set $next (local.get $end))
    (local.get $block))
  (func $${free} (param $block i32)
    (if (local.get $block) (then
      (i32.store (local.get $block) (global.get $spare))
      (global.set $spare (local.get $block)))))
  (func $make (export "make") (param i32) (result i32) (call $${malloc} (local.get 0)))
  (func $makeDouble (export "makeDouble") (param i32) (result i32)
    (call $${malloc} (i32.shl (local.get 0) (i32.const 1))))
  (func $release (export "release") (param i32) (call $${free} (local.get 0)))`;

export const ACCESSES = `
  (func $peek (export "peek") (param i32) (result i32) (i32.load8_u (local.get 0)))
  (func $poke (export "poke") (param i32) (i32.store8 (local.get 0) (i32.const 7)))`;

export const MEMORY = `(memory (export "memory") 1)`;

/** For a module that is instantiated hundreds of times: a small shadow sets off no collections. */
export const SMALL_MEMORY = `(memory (export "memory") 1 16)`;

/** A module with a heap, and `more` fields. Imports among them must come `first`. */
export function heapModule({ first = "", memory = MEMORY, more = "", names } = {}) {
  return assemble(`${first} ${memory} ${allocator()} ${ACCESSES} ${more}`, { names });
}

/** The exports of a checked instance, with its `checker` and the `kinds` found so far, leaks aside. */
export function start(bytes, options, imports) {
  const { instance, checker } = new CheckedModule(bytes, options).instantiateSync(imports);
  const findings = () => checker.report({ leaks: false }).findings;
  return {
    ...instance.exports,
    checker,
    findings,
    kinds: () => findings().map(({ kind }) => kind),
  };
}
