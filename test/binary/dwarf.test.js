import { readFileSync } from "node:fs";
import { f32, i32, readLayouts, struct, verify } from "linmem";
import { describe, expect, test } from "vitest";
import { compileC } from "../support/clang.js";
import { compileRust } from "../support/rustc.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";

const recorded = (name) => readFileSync(new URL(`recorded/${name}`, import.meta.url));
const field = (type, name) => type.fields.find((each) => each.name === name);
const bitsOf = (type, name) => [
  field(type, name).offset * 8 + field(type, name).bits.offset,
  field(type, name).bits.width,
];

describe.each([4, 5])("DWARF %i from clang", (version) => {
  const module = recorded(`dwarf${version}.wasm`);

  test("a type is found under its tag and its typedef", async () => {
    const types = await readLayouts(module);
    expect(Object.keys(types).sort()).toEqual(["Line", "Mode", "Node", "Vec", "Wire", "node"]);
    expect(types.Node).toBe(types.node);
  });

  test("offsets reach through arrays, anonymous members and unnamed types", async () => {
    const { Node } = await readLayouts(module);
    const paths = ["tag", "corners[1][2].y", "mode", "whole", "high", "state.seen", "wave", "rest"];
    expect(paths.map(Node.offsetOf)).toEqual([16, 68, 72, 88, 90, 92, 96, 112]);
    expect([bitsOf(Node, "ready"), bitsOf(Node, "delta")]).toEqual([
      [608, 1],
      [640, 40],
    ]);
    expect(field(Node, "state").type.name).toBe("node.state");
    expect(field(Node, "rest").type.flexible).toBe(true);
  });

  test("pointers know their targets, and text and enums are recognised", async () => {
    const { Node, Mode } = await readLayouts(module);
    expect(field(Node, "next").type.target).toBe(Node);
    expect(["name", "compare"].map((name) => field(Node, name).type.to)).toEqual([
      "string",
      "function",
    ]);
    expect(field(Node, "tag").type).toMatchObject({ kind: "chars", size: 6 });
    expect(Mode).toMatchObject({
      base: i32,
      values: { IDLE: 0, RUNNING: 4, FAILED: -1 },
      open: true,
    });
  });

  test("what has no layout is opaque, with its size and the reason", async () => {
    const { Node } = await readLayouts(module);
    expect(field(Node, "wave").type).toMatchObject({
      kind: "opaque",
      size: 16,
      align: 8,
      reason: "a complex number",
    });
    expect(field(Node, "handle").type.target).toMatchObject({
      name: "Handle",
      reason: "it is declared, and never defined",
    });
  });

  test("alignment is inferred from the offsets, and says so", async () => {
    const { Node, Wire, Line } = await readLayouts(module);
    expect([Node, Wire, Line]).toMatchObject(
      [8, 2, 32].map((align) => ({ align, alignInferred: true })),
    );
    expect([bitsOf(Wire, "length"), bitsOf(Wire, "id")]).toEqual([
      [3, 8],
      [11, 30],
    ]);
  });

  test("verify holds definitions to it, and fails when they drift", async () => {
    expect(
      await verify(module, { definitions: [struct("Vec", { x: f32, y: f32 })] }),
    ).toMatchObject({ ok: true, evidence: "layouts" });
    const { types } = await verify(module, { definitions: [struct("Vec", { y: f32, x: f32 })] });
    expect(types[0].mismatches[0].message).toBe(
      "Vec.y is at offset 0 in the definition, and 4 in the module",
    );
  });
});

describe.skipIf(!tool("clang"))("modules from clang", () => {
  test("one without debug information says how to get it", async () => {
    await expect(
      readLayouts(compileC("int f(void) { return 1; }", ["-Wl,--strip-debug"])),
    ).rejects.toThrow("build it with -g");
  });

  test("units share equal types, complete each other's, and number those that clash", async () => {
    const directory = scratchDirectory({
      "other.c":
        "struct Same { int a; } s2; struct Clash { double b; } c2; struct Hidden { short z; } h;",
    });
    const source =
      "struct Same { int a; } s1; struct Clash { int a; } c1; struct Holder { struct Hidden *p; } holder;";
    const types = await readLayouts(compileC(source, ["-g", `${directory}/other.c`]));
    expect(types["Same#2"]).toBeUndefined();
    expect([types.Clash.size, types["Clash#2"].size].sort()).toEqual([4, 8]);
    expect(types.Holder.fields[0].type.target).toBe(types.Hidden);
  });

  test("C++ bases, namespaces and references are read, and a virtual base is opaque", async () => {
    const source = `
      namespace a { struct Id { int n; }; } namespace b { struct Id { double n; }; struct Only { char c; }; }
      struct Empty {}; struct Base { int x; static int count; };
      class Derived : public Empty, public Base { public: short y; int &r; int Base::*m; };
      struct Shadow : Base { int x; };
      struct Virtual : virtual Base { int v; };
      a::Id i; b::Id j; b::Only o; Shadow s;
      int use(Derived *d, Virtual *v) { return d->y + v->v; }`;
    const types = await readLayouts(compileC(source, ["-g", "-fstandalone-debug", "-x", "c++"]));
    expect([types["a::Id"].size, types["b::Id"].size, types.Id]).toEqual([4, 8, undefined]);
    expect(types.Only).toBe(types["b::Only"]);
    expect(["x", "y", "r", "m"].map(types.Derived.offsetOf)).toEqual([0, 4, 8, 12]);
    expect(["Base.x", "x"].map(types.Shadow.offsetOf)).toEqual([0, 4]);
    expect(types.Virtual).toMatchObject({
      kind: "opaque",
      size: 12,
      reason: expect.stringContaining("at run time"),
    });
  });
});

test.skipIf(!tool("rustc"))(
  "Rust's reordered fields, exact alignment and enums are read as rustc gave them",
  async () => {
    const { Loose, Strict, Level } = await readLayouts(
      compileRust(`
      pub struct Loose { a: u8, b: u64, c: u8, d: Option<Box<u8>> }
      #[repr(C, packed(2))] pub struct Strict { a: u64, b: u64 }
      #[repr(i8)] pub enum Level { Low = -1, High = 3 }
      #[no_mangle] pub fn f(l: &Loose, s: &Strict, v: Level) -> u64 { l.b + s.a + v as u64 }`),
    );
    expect([Loose.size, Loose.offsetOf("b")]).toEqual([16, 0]);
    expect(field(Loose, "d").type).toMatchObject({ kind: "pointer", size: 4 });
    expect([Strict.align, Strict.alignInferred]).toEqual([2, undefined]);
    expect(Level).toMatchObject({ size: 1, values: { Low: -1, High: 3 }, open: false });
  },
);
