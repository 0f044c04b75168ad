import { expect, test } from "vitest";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { Color, Rect, addressOf, attach, chars, createSandbox, struct, u8 } from "linmem";
import { failureOf } from "../support/failure.js";
import { ROOT } from "../support/scratch.js";

const PAGE = 65536;
const bareHeap = (initial = 1) => attach(new WebAssembly.Memory({ initial }));

test.each([
  ["JavaScript", ({ exports }) => exports.memory.grow(1)],
  ["WebAssembly", ({ exports }) => exports.malloc(64 * PAGE)],
])("a view survives growth by %s", async (_, grow) => {
  const sandbox = await createSandbox();
  const rect = sandbox.heap.alloc(Rect, { width: 3 });
  const { buffer } = sandbox.exports.memory;
  grow(sandbox);
  expect(buffer.byteLength).toBe(0);
  rect.height = rect.width + 1;
  expect(sandbox.exports.rect_area(addressOf(rect))).toBe(12);
});

test("a write survives growth by its own malloc, even of its source", async () => {
  const { heap } = await createSandbox();
  const text = "é".repeat(8 * PAGE);
  const { bytes } = heap.allocCString(text);
  const { buffer } = heap.memory;
  const copies = [1, 2, 3].map(() => heap.allocSlice(u8, bytes));
  expect(buffer.byteLength).toBe(0);
  expect(heap.readCString(addressOf(bytes)) === text).toBe(true);
  expect(copies.map((copy) => copy.last)).toEqual([0xa9, 0xa9, 0xa9]);
});

test("views and strings reach shared pages that a worker grew", async () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 2, shared: true });
  const heap = attach(memory);
  const script = `const memory = require("node:worker_threads").workerData;
    memory.grow(1);
    new Uint8Array(memory.buffer).set(Buffer.from("こんにちは"), ${PAGE - 3});`;
  await once(new Worker(script, { eval: true, workerData: memory }), "exit");
  expect(heap.readCString(PAGE - 3)).toBe("こんにちは");
  expect(heap.view(Color, PAGE).r).toBe(0xe3);
});

test("an address over 2 GiB works when it arrives negative", () => {
  const memory = new WebAssembly.Memory({ initial: 32769 });
  const address = 2 ** 31 + 16;
  const heap = attach(memory, { malloc: () => address | 0, free() {} });
  const rect = heap.alloc(Rect, { width: 3 });
  heap.view(Rect, address | 0).origin.y = 7;
  expect([addressOf(rect), rect.origin.y, heap.read(Rect, address).width]).toEqual([address, 7, 3]);
  heap.free(address | 0);
  expect(heap.stats().liveBytes).toBe(0);
});

test.each([PAGE - 31, 1.5, NaN, 2 ** 32])(
  "the address %s is refused with the numbers",
  (address) => {
    for (const method of ["view", "read", "write"]) {
      expect(failureOf(() => bareHeap()[method](Rect, address, {}))).toMatchObject({
        code: "OUT_OF_BOUNDS",
        details: { address, size: 32, memorySize: PAGE },
      });
    }
  },
);

test.each([
  [{ g: 256 }, "INVALID_VALUE"],
  [{ g: "1" }, "INVALID_VALUE"],
  [{ z: 1 }, "UNKNOWN_FIELD"],
])("writing %j fails and changes no byte", (bad, code) => {
  const heap = bareHeap();
  expect(failureOf(() => heap.write(Color, 8, { r: 1, ...bad })).code).toBe(code);
  expect(() => Object.assign(heap.view(Color, 8), bad)).toThrow();
  expect(heap.read(Color, 8)).toEqual({ r: 0, g: 0, b: 0, a: 0 });
});

test("a full char array is read whole, and longer text is refused", () => {
  const view = bareHeap().view(struct("Named", { name: chars(4), constructor: u8 }), 8);
  Object.assign(view, { name: "abcd", constructor: 65 });
  expect(failureOf(() => (view.name = "abcé")).code).toBe("TOO_LONG");
  expect([view.name, view.constructor]).toEqual(["abcd", 65]);
});

test.each([[[]], [["--disallow-code-generation-from-strings"]]])(
  "views give the same results under node %j",
  (flags) => {
    const script = `import { Color, Rect, createSandbox } from "linmem";
    const { heap } = await createSandbox();
    const rect = heap.allocSlice(Rect, [{}, { width: 3 }]).get(1);
    heap.memory.grow(1);
    rect.origin.y = 2;
    try { heap.alloc(Color).r = 256; } catch ({ code }) { console.log(rect.width + rect.origin.y, code); }`;
    const output = execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], {
      cwd: ROOT,
      encoding: "utf8",
      env: {},
    });
    expect(output).toBe("5 INVALID_VALUE\n");
  },
);
