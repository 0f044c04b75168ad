// Accesses through linmem's views and bound calls, which are judged at once.

import { execFileSync } from "node:child_process";
import { addressOf, array, attach, bind, bool, deref, pointer, struct, unchecked } from "linmem";
import { constPointer, f64, i32, u8 } from "linmem";
import { CheckedModule } from "linmem/check";
import { describe, expect, test } from "vitest";
import { failureOf } from "../support/failure.js";
import { ROOT } from "../support/scratch.js";
import { heapModule } from "./wat.js";

const MODULE = heapModule({
  more: `(export "malloc" (func $malloc)) (export "free" (func $free))
    (func (export "ignore") (param i32))`,
});
const Point = struct("Point", { x: i32, y: i32 });
const Node = struct("Node", {
  key: i32,
  isRed: bool,
  at: Point,
  next: pointer(Point),
  name: array(u8, 4),
  weight: f64,
});
const hex = (address) => `0x${address.toString(16)}`;

function open(options) {
  const seen = [];
  const { instance, checker } = new CheckedModule(MODULE, {
    onFinding: (finding) => seen.push(finding),
    ...options,
  }).instantiateSync();
  const findings = () => checker.report({ leaks: false }).findings;
  return { ...instance.exports, instance, heap: attach(instance), seen, findings };
}

const USES = [
  ["a getter", "read", ({ node }) => node.key],
  ["a setter", "write", ({ node }) => (node.weight = 1)],
  ["a bool", "write", ({ node }) => (node.isRed = true)],
  ["a nested field", "read", ({ node }) => node.at.y],
  ["a nested struct", "write", ({ node }) => (node.at = { x: 1, y: 2 })],
  ["a part of a nested struct", "write", ({ node }) => (node.at = { y: 2 })],
  ["an array", "write", ({ node }) => node.name.set(1, 5)],
  ["toJSON", "read", ({ node }) => JSON.stringify(node)],
  ["deref", "read", ({ node }) => deref(node, "next")],
  ["unchecked", "write", ({ node }) => (unchecked(node).key = 1)],
  ["a cell", "write", ({ heap, block }) => heap.view(i32, block).set(1)],
  ["heap.read", "read", ({ heap, block }) => heap.read(Point, block)],
  ["heap.write", "write", ({ heap, block }) => heap.write(Point, block, { x: 1, y: 2 })],
  ["a copy of a view", "read", ({ heap, node }) => heap.alloc(Node, node)],
  ["iteration", "read", ({ numbers }) => [...numbers]],
  ["assign", "write", ({ numbers }) => numbers.assign(Int32Array.of(1, 2))],
  ["swap", "write", ({ numbers }) => numbers.swap(0, 1)],
  ["toArray", "read", ({ numbers }) => numbers.toArray()],
  ["toTypedArray", "read", ({ numbers }) => numbers.toTypedArray()],
  ["writeField", "write", ({ heap, block }) => heap.slice(Point, block, 2).writeField("y", [1, 2])],
  ["readCString", "read", ({ heap, block }) => heap.readCString(block)],
  ["a Str", "read", ({ heap, block }) => heap.str(block, 2).toString()],
];

describe.each(USES)("%s", (_, access, use) => {
  function prepare() {
    const module = open();
    const block = module.make(Node.size);
    const [node, numbers] = [module.heap.view(Node, block), module.heap.slice(i32, block, 2)];
    return { ...module, block, node, numbers };
  }

  test("is found at once after the module frees the block, and only then", () => {
    const made = prepare();
    use(made);
    expect(made.findings()).toEqual([]);
    made.release(made.block);
    use(made);
    expect(made.seen).toMatchObject([{ kind: "use-after-free", access }]);
    expect(made.seen[0].stack[0].file).toMatch(/host-views\.test\.js$/);
    expect(made.findings()).toHaveLength(1);
  });
});

test("a view that is larger than its block may use the fields that fit", () => {
  const { make, release, heap, findings } = open();
  const block = make(6);
  const point = heap.view(Point, block);
  point.x = 1;
  expect(findings()).toEqual([]);
  for (let turn = 0; turn < 100; turn++) point.y = turn;
  release(block);
  expect(findings()).toMatchObject([
    {
      kind: "heap-overflow",
      message: `write of 4 bytes at ${hex(block + 4)} by the host, which ends 2 bytes after a block of 6 bytes at ${hex(block)}`,
      field: "Point.y",
      count: 100,
    },
  ]);
});

test("halt comes before the write, and a suppression hides it", () => {
  const halting = open({ halt: true });
  const point = halting.heap.view(Point, halting.make(4));
  const wordAfter = () => new Int32Array(halting.memory.buffer, addressOf(point) + 4, 1)[0];
  const before = wordAfter();
  expect(failureOf(() => (point.y = 1))).toMatchObject({ code: "HALTED" });
  expect(wordAfter()).toBe(before);

  const { heap, make, findings } = open({ suppressions: ["heap-overflow:host-views"] });
  heap.view(Point, make(4)).y = 1;
  expect(findings()).toEqual([]);
});

test("a bound call refuses nothing, and reports a view or array that its block does not hold", () => {
  const { heap, make, release, ignore, memory, seen } = open();
  const call = bind(heap, ignore, [pointer(Point)]);
  const callWithBytes = bind(heap, ignore, [constPointer(u8)]);
  const [whole, small] = [make(8), make(4)];
  call(heap.view(Point, whole));
  call(heap.view(Point, whole + 8));
  call({ x: 1, y: 2 });
  expect(seen).toEqual([]);
  call(heap.view(Point, small));
  callWithBytes(new Uint8Array(memory.buffer, whole, 9));
  release(whole);
  call(heap.view(Point, whole));
  expect(seen.map(({ kind }) => kind)).toEqual([
    "heap-overflow",
    "heap-overflow",
    "use-after-free",
  ]);
  expect(seen[0].message).toMatch(/^the host passed 8 bytes at \w+, which ends 4 bytes after/);
  expect(seen[0].stack[0].file).toMatch(/host-views\.test\.js$/);
});

test("views go on working, and being checked, when the memory grows", () => {
  const { heap, make, memory, seen } = open();
  const point = heap.alloc(Point, { x: 1, y: 2 });
  const small = make(4);
  make(1 << 20);
  expect(point.y).toBe(2);
  // As Emscripten shows its memory.
  attach({ HEAPU8: new Uint8Array(memory.buffer) }).view(Point, small).y = 1;
  expect(seen).toMatchObject([{ kind: "heap-overflow" }]);
});

test("views are checked where no code can be generated", () => {
  const program = `
    import { attach, struct, i32, disableCodeGeneration } from "linmem";
    import { check } from "linmem/check";
    disableCodeGeneration();
    const { instance, checker } = await check(Uint8Array.of(${new Uint8Array(MODULE)}));
    const block = instance.exports.make(4);
    const point = attach(instance).view(struct("Point", { x: i32, y: i32 }), block);
    point.x = 5;
    console.log(point.x);
    point.y;
    point.y = 1;
    for (const { access, field } of checker.report({ leaks: false }).findings) console.log(access, field);`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(output).toBe("5\nread Point.y\nwrite Point.y\n");
});
