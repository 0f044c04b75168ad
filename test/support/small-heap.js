// A small module with an allocator and planted faults, for tests that need no outside compiler.

import loadWabt from "wabt";

const wabt = await loadWabt();

export function assemble(text, { names = true } = {}) {
  const parsed = wabt.parseWat("module.wat", text, { threads: true });
  return parsed.toBinary({ write_debug_names: names }).buffer;
}

/** `imports` and `more` are WAT. The allocator goes by the names in `allocator`. */
export function smallHeap({ imports = "", more = "", allocator = ["malloc", "free"], names } = {}) {
  const [malloc, free] = allocator;
  return assemble(
    `(module
    ${imports}
    (memory (export "memory") 4)
    (global $next (mut i32) (i32.const 65536))
    (func $${malloc} (export "${malloc}") (param $size i32) (result i32)
      (global.get $next)
      (global.set $next (i32.add (global.get $next)
        (i32.and (i32.add (local.get $size) (i32.const 15)) (i32.const -16)))))
    (func $${free} (export "${free}") (param i32))
    (func $fine (export "fine") (result i32)
      (call $${free} (call $${malloc} (i32.const 8)))
      (i32.const 42))
    (func $overflow (export "overflow") (local $block i32)
      (i32.store offset=8 (local.tee $block (call $${malloc} (i32.const 8))) (i32.const 1))
      (call $${free} (local.get $block)))
    (func $leak (export "leak") (drop (call $${malloc} (i32.const 24))))
    (func $trap (export "trap") (drop (call $${malloc} (i32.const 24))) (unreachable))
    ${more})`,
    { names },
  );
}
