import { readFileSync } from "node:fs";
import { check } from "linmem/check";
import { takeSnapshot } from "linmem/snapshot";
import { compileC } from "../../test/support/clang.js";

export const SHAPES = {
  list: "a doubly linked list with names",
  table: "a hash table with names",
  graph: "a random graph, with four pointers in each block",
};

let bytes;

/** A checker's snapshot of heap.c, after it has built one shape. */
export async function snapshotOfShape(shape, blocks) {
  bytes ??= compileC(readFileSync(new URL("heap.c", import.meta.url), "utf8"), ["-O0", "-g"]);
  const imports = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => 0 }) };
  const { instance, checker } = await check(bytes, imports);
  instance.exports[shape](blocks);
  return takeSnapshot(checker);
}
