import { expect, test } from "vitest";
import {
  attach,
  cString,
  createSandbox,
  deref,
  functionPointer,
  i32,
  pointer,
  readLayouts,
  struct,
  wasm64,
} from "linmem";
import { compileC } from "../support/clang.js";
import { failureOf } from "../support/failure.js";
import { tool } from "../support/tools.js";

const Node = struct("Node", { value: i32, name: cString, next: pointer(() => Node) });
const LIST = `
#include <stdlib.h>
struct Node { int value; const char *name; struct Node *next; };
struct Node *count_down(int n) {
  if (n == 0) return NULL;
  struct Node *node = malloc(sizeof *node);
  *node = (struct Node){n, n % 2 ? "odd" : NULL, count_down(n - 1)};
  return node;
}`;

test.skipIf(!tool("clang"))(
  "a list built in C is walked, by a definition or the module's own type",
  async () => {
    const module = compileC(LIST, ["-g"]);
    const { exports } = (await WebAssembly.instantiate(module)).instance;
    for (const type of [Node, (await readLayouts(module)).Node]) {
      const seen = [];
      for (
        let node = attach(exports).view(type, exports.count_down(3));
        node;
        node = deref(node, "next")
      )
        seen.push([node.value, deref(node, "name")]);
      expect(seen).toEqual([
        [3, "odd"],
        [2, null],
        [1, "odd"],
      ]);
    }
  },
);

test("pointers in slices, cells and wasm64 fields are followed", async () => {
  const { heap } = await createSandbox();
  const names = heap.allocSlice(cString, [heap.allocCString("one"), null]);
  expect([deref(names, 0), deref(names, 1)]).toEqual(["one", null]);
  expect(failureOf(() => deref(names, 2)).code).toBe("INDEX_OUT_OF_RANGE");
  const number = heap.alloc(i32, 7);
  deref(heap.alloc(pointer(i32), number)).set(8);
  const far = heap.alloc(struct("Far", { to: wasm64(pointer(i32)) }), { to: number });
  expect(deref(far, "to").get()).toBe(8);
  far.to += 2n ** 32n;
  expect(failureOf(() => deref(far, "to")).code).toBe("OUT_OF_BOUNDS");
});

test("what cannot be followed is refused with the reason", async () => {
  const { heap } = await createSandbox();
  const Odd = struct("Odd", { n: i32, any: pointer(), run: functionPointer, wild: pointer(Node) });
  const odd = heap.alloc(Odd, { any: 8, run: 1, wild: 0xfffffff0 });
  expect(() => deref(odd, "n")).toThrow("Odd.n: it is i32");
  expect(() => deref(odd, "run")).toThrow("not a pointer to data");
  expect(() => deref(odd, "any")).toThrow("target's type is unknown");
  expect(() => deref(odd)).toThrow("name one of its fields");
  expect(failureOf(() => deref(odd, "nope")).code).toBe("UNKNOWN_FIELD");
  expect(failureOf(() => deref(odd, "wild")).code).toBe("OUT_OF_BOUNDS");
  heap.free(odd);
  expect(failureOf(() => deref(odd, "wild")).code).toBe("DANGLING");
});

test("a pointer takes a struct that starts with its target, and refuses a smaller one", async () => {
  const { heap } = await createSandbox();
  const link = heap.alloc(pointer(Node));
  link.set(heap.alloc(struct("Derived", { base: Node, extra: i32 }), { base: { value: 3 } }));
  expect(() => link.set(heap.alloc(struct("Small", { n: i32 })))).toThrow("a Node takes 12");
  expect(deref(link).value).toBe(3);
});
