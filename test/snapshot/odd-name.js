import { smallHeap } from "../support/small-heap.js";

/** A module whose export `odd`, named `caller`, calls a function of this name that overflows a block. */
export function withOddName(name) {
  const standIn = "x".repeat(Buffer.byteLength(name));
  const more = `
    (func $${standIn} (local $block i32)
      (i32.store offset=8 (local.tee $block (call $malloc (i32.const 8))) (i32.const 1))
      (call $free (local.get $block)))
    (func $caller (export "odd") (call $${standIn}))`;
  const bytes = Buffer.from(smallHeap({ more }));
  bytes.write(name, bytes.lastIndexOf(standIn));
  return bytes;
}
