import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { attach, deref, readLayouts } from "linmem";

// The same as `npx asc` in this folder.
const baseDir = fileURLToPath(new URL(".", import.meta.url));
const { error } = await asc.main(["--baseDir", baseDir], { stderr: process.stderr });
if (error) process.exit(1);

const bytes = await readFile(new URL("build/tree.wasm", import.meta.url));
const env = {
  abort() {
    throw new Error("the module aborted");
  },
};
const { instance } = await WebAssembly.instantiate(bytes, { env });
const { createTree, insert, usedBytes, reset } = instance.exports;

// The module carries its layouts, so the host declares no struct.
const { Tree, TreeNode } = await readLayouts(bytes);
const heap = attach(instance);

/** The nodes at each depth, from left to right. Each is a view of the module's memory. */
function* levelsOf(tree) {
  let level = [deref(tree, "root")].filter(Boolean);
  while (level.length > 0) {
    yield level;
    level = level.flatMap((node) => [deref(node, "left"), deref(node, "right")]).filter(Boolean);
  }
}

const address = createTree();
for (const key of [50, 30, 70, 20, 40, 60, 80, 35, 65, 30]) insert(address, key);

const tree = heap.view(Tree, address);
console.log(`${tree.count} nodes of ${TreeNode.size} bytes`);
let depth = 0;
for (const level of levelsOf(tree)) {
  console.log(`level ${depth++}: ${level.map((node) => node.key).join(" ")}`);
}

console.log(`arena: ${usedBytes()} bytes used`);
// The host cannot see this reset, so `tree` and its nodes must not be used after it.
reset();
console.log(`after reset: ${usedBytes()} bytes used`);
