// Structs that `new` or a literal makes, and that the program has no way to free.

import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { load, tryCompile } from "../support/assemblyscript.js";

const source = readFileSync(new URL("fixtures/assembly/lifetimes.ts", import.meta.url), "utf8");
const warningsIn = (messages) => messages.match(/^WARNING.*/gm);

describe.each(["--debug", "-O1"])("compiled with %s", (flag) => {
  let exports, messages;
  beforeAll(async () => {
    const result = await tryCompile(source, {
      transforms: ["linmem/transform", "linmem/tracking"],
      flags: [flag, "--exportRuntime"],
    });
    ({ messages } = result);
    expect(result.bytes, messages).toBeDefined();
    exports = await load(result.bytes);
  });

  test.each([
    ["a literal allocates nothing, and may read what it replaces", "swapInPlace", [0, 2, 1]],
    ["the fields that a literal leaves out become zero", "nestedLiteral", [0, 0, 5, 6, 0]],
    ["the bytes of a union that a literal does not set become zero", "unionLiteral", [2]],
    ["a literal is stored in an element, whose index is worked out once", "elements", [0, 4, 5, 1]],
    ["a literal may swap the structs that it replaces", "swapStructs", [0, 2, 1]],
    ["a struct that is made only to be copied is freed", "temporaries", [0, 9, 3, 4, 6]],
    ["a struct that something points at is not freed", "pointedAt", [4000, 1, 3, 7]],
    ["a struct goes with the managed object that made it", "held", [0, 15, 10, 5, 50, 1]],
    ["a struct that its holder frees is still a heap block", "freedByHand", [0]],
    ["a struct whose address is kept outlives its holder", "outlivesHolder", [1600, 2]],
  ])("%s", (_, name, expected) => {
    expect(exports.__getArray(exports[name]())).toEqual(expected);
  });

  test("the one struct that nothing frees gets a warning, with the line that keeps it", () => {
    const line = source.split("\n").indexOf("  return new Lender().lent;") + 1;
    expect(warningsIn(messages)).toEqual([
      expect.stringContaining(
        `this Vec is not freed with its Lender, because its address may be kept at main.ts:${line}`,
      ),
    ]);
  });
});

describe("a held struct stays a heap block", () => {
  const KEPT = "its address may be kept";
  const CASES = [
    ["a: V = new V(); f(): void { kept = this.a; }", KEPT],
    ["b: V = new V(); f(): void { all.push(this.b); }", KEPT],
    ["c: V = new V(); f(): void { keep(this.c); }", KEPT],
    ["d: V = new V(); f(): void { this.d.register(); }", KEPT],
    ["e: V = new V(); f(): V { const v = this.e; return v; }", KEPT],
    ["g: W = new W(); f(): V { return this.g.inner; }", KEPT],
    ["h: V = new V(); f(list: H6[]): f64 { const v = list.pop().h; return v.x; }", KEPT],
    ["i: V = new V(); f(o: H7): f64 { const v = o.i; o = this; return v.x; }", KEPT],
    ["j: Known = new Known();", "its constructor may keep its address"],
    ["k: V = new V();", "the bindings give its address to the host"],
    ["l: Inward = new Inward();", "its constructor may keep its address"],
    ["m: V = new V(); f(): V { return last(this.m); }", KEPT],
    ["n: V = new V(); f(): V { return (this.n); }", KEPT],
    ["o: Row = new Row(); f(): V { return this.o.cells[1]; }", KEPT],
    ["p: Row = new Row(); f(): V { return this.p.cells.get(1); }", KEPT],
  ];
  let warnings;
  beforeAll(async () => {
    const { messages } = await tryCompile(
      `import { InlineArray } from "linmem/assembly";
      @reprC class Row { @array(2) cells: InlineArray<V>; }
      @reprC class V { x: f64; register(): void { keep(this); } }
      @reprC class W { inner: V; }
      @reprC class Known { self: Known | null; constructor() { this.self = this; } }
      @reprC class Inward { v: V; current: V | null = this.v; }
      function last(...list: V[]): V { return list.pop(); }
      let kept: V | null = null;
      const all: V[] = [];
      function keep(v: V): void { if (v.x > 0) keep(v); else kept = v; }
      class Parcel { items: H9[] = []; }
      export function parcel(): Parcel { return new Parcel(); }
      ${CASES.map(([members], index) => `class H${index} { ${members} }`).join("\n")}`,
      { flags: ["--bindings", "raw"] },
    );
    warnings = warningsIn(messages);
  });

  test.each(CASES.map((each, index) => [...each, index]))("%s", (_, reason, index) => {
    expect(warnings).toContainEqual(expect.stringContaining(`its H${index}, because ${reason}`));
  });
});
