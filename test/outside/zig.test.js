// Layouts, calls and bindings with Zig, in its default debug build.

import { attach, bind, cString, callback, f32, readLayouts, struct, u32, u8, verify } from "linmem";
import { beforeAll, describe, expect, test } from "vitest";
import { importBindings, project, typeErrors, writeBindings } from "../bindings/project.js";
import { ZIG_PRELUDE, describeSwaps, zigSwaps } from "../calls/swaps.js";
import { tool } from "../support/tools.js";
import { compileZig } from "../support/zig.js";

const SOURCE = `${ZIG_PRELUDE}
const Ent = extern struct { id: u8, x: f32, y: f32 };
const Boxed = extern struct { items: [1]u32 };
const Kind = enum(u8) { rock, tree };
export var counter: u32 = 7;
export fn area(ent: Ent) f32 { return ent.x * ent.y; }
export fn spawn(id: u8) Ent { return .{ .id = id, .x = 1, .y = 2 }; }
export fn move(ent: *Ent, by: f32) void { ent.x += by; }
export fn unbox(boxed: Boxed) u32 { return boxed.items[0]; }
export fn other(kind: Kind) Kind { return if (kind == .rock) .tree else .rock; }
export fn sum(values: [*]const f32, count: usize) f32 {
  var total: f32 = 0;
  for (values[0..count]) |value| total += value;
  return total;
}
export fn length(text: [*:0]const u8) usize { return @import("std").mem.len(text); }
export fn apply(step: *const fn (u32) callconv(.c) u32) u32 { return step(1); }`;

const Ent = struct("Ent", { id: u8, x: f32, y: f32 });

describe.skipIf(!tool("zig"))("records by value", () =>
  describeSwaps((records) => compileZig(zigSwaps(records))),
);

describe.skipIf(!tool("zig"))("a library", () => {
  let bytes, cwd, text, table, exports, functions, variables;
  beforeAll(async () => {
    bytes = await compileZig(SOURCE, ["--import-table"]);
    cwd = project({ "lib.wasm": bytes });
    text = writeBindings(cwd, ["lib.wasm"]);
    // A table that Zig exports cannot grow.
    table = new WebAssembly.Table({ initial: 64, element: "anyfunc" });
    const env = { __indirect_function_table: table };
    ({ exports } = (await WebAssembly.instantiate(bytes, { env })).instance);
    ({ functions, variables } = (await importBindings(cwd)).connect(exports));
  });

  test("its bindings type-check, and pass structs, enums and arrays", () => {
    expect(typeErrors(cwd, ["lib.ts"])).toEqual([]);
    const ent = { id: 1, x: 2, y: 3 };
    functions.move(ent, 2);
    expect([functions.area(ent), functions.unbox({ items: [9] })]).toEqual([12, 9]);
    expect([functions.other(0), functions.sum([1, 2], 2), variables.counter.get()]).toEqual([
      1, 3, 7,
    ]);
  });

  test("definitions and signatures written by hand call it, and verify", async () => {
    const heap = attach(exports, { table });
    expect(bind(heap, exports.spawn, [u8], Ent)(5)).toEqual({ id: 5, x: 1, y: 2 });
    expect(bind(heap, exports.length, [cString], u32)("héllo")).toBe(6);
    expect(bind(heap, exports.apply, [callback([u32], u32)], u32)((n) => n + 1)).toBe(2);
    const verifies = async (definitions) => (await verify(bytes, { definitions })).ok;
    const named = (members) => struct("main.Ent", members);
    expect(await verifies([named({ id: u8, x: f32, y: f32 })])).toBe(true);
    expect(await verifies([named({ x: f32, id: u8, y: f32 })])).toBe(false);
    expect(await verifies({ area: bind(heap, exports.area, [Ent], f32) })).toBe(true);
  });

  describe("known misses", () => {
    test("a type goes by its file's name, among the compiler's own types", async () => {
      const names = Object.keys(await readLayouts(bytes));
      expect(names).not.toContain("Ent");
      expect(names.filter((name) => name.startsWith("main.")).sort()).toEqual([
        "main.Boxed",
        "main.Ent",
        "main.Kind",
      ]);
      expect(names).toContain("Target.Cpu");
    });

    test("the bindings refuse a string and a callback", () => {
      expect(() => functions.length("abc")).toThrow("only a char * takes text");
      expect(() => functions.apply((n) => n)).toThrow("expected an address, a view or null");
    });

    test("void comes back as an empty array", () => {
      expect(functions.move({}, 1)).toEqual(new Uint8Array(0));
    });

    test("a function that returns a struct is left out, since its DWARF says void", () => {
      expect(text.match(/^\/\/ - .*/gm)).toEqual([expect.stringMatching(/spawn: .*as void/)]);
    });
  });
});
