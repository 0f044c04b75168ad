// What a module's DWARF says of its exports.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { ModuleError, attach, deref, readLayouts } from "linmem";
import { beforeAll, describe, expect, test } from "vitest";
import { declarationsOf } from "../../dist/binary/declarations.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { compileC } from "../support/clang.js";
import { compileRust } from "../support/rustc.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { moduleOfSections } from "../support/wasm-bytes.js";
import { declared, spellType } from "./spell.js";

const LIBRARY = `
#include <stdint.h>
#include <stddef.h>
typedef struct Vec_ { float x, y; } Vec;
typedef Vec Point;
typedef struct Db Db;
typedef const char *(*Visit)(const Point *at, void *user);
typedef char *(*Edit)(const Point *at, void *user);
enum { MOVE = 1, LINE };
typedef enum { RED, GREEN = -5 } Color;
int counter = 3;
const char version[] = "1.2";
int twice(int n) { return n * 2 + MOVE; }
int inlines(int m) { return twice(m) + 1; }
int doubled(int) __attribute__((alias("twice")));
__attribute__((export_name("middle"))) Point mid(Point a, const Point *b, Db *db, Color c) { return c ? a : *b; }
__attribute__((visibility("hidden"))) double middle(double of) { return of; }
void each(Visit visit, Edit edit, const char *text, uint8_t *out, size_t count) { counter = middle(count); }
int sum(int count, ...) { return count; }
__attribute__((visibility("hidden"))) int inner(short depth) { return depth; }`;

const OTHER_UNIT = `
struct Vec_ { char tag; };
static __attribute__((noinline)) double twice(double a, double b) { return a + b; }
double other(struct Vec_ *own, double a) { return twice(a, own->tag); }`;

test("a module without debug information is refused, with the way round it", () => {
  expect(() => declared(moduleOfSections({}))).toThrow(/build it with -g.*header.*stripped module/);
});

describe.skipIf(!tool("clang"))("C", () => {
  // Without -O at the link, which would run wasm-opt where there is one.
  const optimised = ["-Xclang", "-O2"];
  const build = (flags) => {
    const other = join(scratchDirectory({ "other.c": OTHER_UNIT }), "other.c");
    return compileC(LIBRARY, [...flags, other]);
  };

  describe.each([
    ["DWARF 4", ["-gdwarf-4"]],
    ["DWARF 5, optimised", ["-gdwarf-5", ...optimised]],
  ])("%s", (_, flags) => {
    let bytes, spelt, named, target;
    beforeAll(() => ({ spelt, named, target } = declared((bytes = build(flags)))));

    test("exports come with their signatures, values and types", () => {
      expect(target).toBe("wasm32-wasi");
      expect(spelt).toMatchObject({
        inlines: "(i32 m) -> i32",
        each: "(fn(const Vec_*, mut void*) -> const char* visit, fn(const Vec_*, mut void*) -> mut char* edit, const char* text, mut u8* out, u32 count) -> void",
        sum: "it is variadic",
        counter: "i32",
        version: "char[4]",
        LINE: 2,
        GREEN: -5,
        Db: "Db",
      });
      for (const name of ["size_t", "uint8_t", "inner", "malloc_chunk", "__heap_base"])
        expect(spelt).not.toHaveProperty(name);
    });

    test("an export is matched to its code, and not to a namesake", () => {
      expect(spelt.twice).toBe("(i32 n) -> i32");
      expect(spelt.doubled).toBe("(i32 n) -> i32");
      expect(spelt.mid).toMatch(
        /^\(Vec_\S* a, const Vec_\S* b, mut Db\* db, Color c\).* as middle$/,
      );
      expect(named.other.signature.parameters[0].target.size).toBe(1);
      expect(named.mid.signature.parameters[1].target.size).toBe(8);
    });

    test("one type is one object", () => {
      const { parameters, result } = named.mid.signature;
      for (const type of [named.Vec.type, parameters[0], parameters[1].target, result])
        expect(type).toBe(named.Point.type);
      expect(named.each.signature.parameters[0]).toBe(named.Visit.type);
    });

    test("functions come in the order of the source", () => {
      const order = ["twice", "inlines", "mid", "each", "sum"];
      expect(Object.keys(spelt).filter((name) => order.includes(name))).toEqual(order);
    });

    test("other external functions are given on request", () => {
      expect(declared(bytes, { unexported: true }).spelt.inner).toBe("(i16 depth) -> i32");
    });
  });

  test("a command's exports are found behind their wrappers", () => {
    const source = `
      int ready;
      __attribute__((constructor)) static void prepare(void) { ready = 1; }
      void _start(void) {}
      __attribute__((export_name("shown"))) int inner(char key) { return ready + key; }`;
    const bytes = compileC(source, ["-g", "-Wl,--entry=_start"]);
    expect(bytes.includes("inner.command_export")).toBe(true);
    expect(declared(bytes).spelt.inner).toBe("(i8 key) -> i32 as shown");
  });

  test("line tables alone do not pass for a function without parameters", () => {
    const source = `
      static inline __attribute__((always_inline)) int one(int a) { return a + 1; }
      int two(int a) { return one(one(a)); }`;
    expect(declared(compileC(source, ["-gline-tables-only"])).spelt.two).toMatch(/give -g/);
  });

  test("a function that has lost a parameter in the debug information is not bound without it", () => {
    const source = "struct P { int x, y; }; int skip(struct P unused, int b) { return b; }";
    expect(declared(compileC(source, ["-g"])).spelt.skip).toMatch(
      /^\(P unused, i32 b\)|use its header$/,
    );
  });

  test("C++ gives its extern C functions, and lists the rest", () => {
    const source = `
      namespace geo {
        struct P { int x, y; };
        enum class Kind : unsigned char { Near, Far };
        extern "C" int inside(const P &point, Kind kind, char &mark) { return point.x; }
      }
      extern "C" void nothing() {}
      int mangled(int a) { return a; }`;
    const { spelt, items } = declared(compileC(source, ["-g", "-x", "c++"]));
    expect(spelt.inside).toBe("(const P*! point, Kind kind, mut i8*! mark) -> i32");
    expect(spelt.nothing).toBe("() -> void");
    expect(spelt).not.toHaveProperty("Near");
    expect(items.at(-1)).toMatchObject({
      name: expect.stringContaining("mangled"),
      reason: expect.stringContaining('extern "C"'),
    });
  });
});

describe.skipIf(!tool("rustc"))("Rust", () => {
  const SOURCE = `
    #![allow(warnings)]
    use std::{num::NonZeroU32, os::raw::{c_char, c_void}, ptr::NonNull};
    #[repr(transparent)] pub struct Handle(NonNull<u16>);
    pub enum Link { End, More(Box<u8>) }
    #[repr(C)] pub struct Node { value: i32, next: Option<Box<Node>> }
    #[repr(C)] pub struct Plain {
      raw: Option<NonNull<Node>>, shared: Option<&'static u8>, unique: Option<&'static mut u8>,
      call: Option<extern "C" fn()>, handle: Option<Handle>, id: Option<NonZeroU32>,
    }
    #[repr(C)] pub struct Others {
      slice: Option<Box<[u8]>>, text: Option<&'static str>, any: Option<Box<dyn Send>>,
      letter: Option<char>, flag: Option<bool>, link: Link, bare: NonNull<u8>,
    }
    #[no_mangle] pub extern "C" fn list() -> Box<Node> {
      Box::new(Node { value: 1, next: Some(Box::new(Node { value: 2, next: None })) })
    }
    #[no_mangle] pub extern "C" fn pointers(a: &Plain, b: &mut Others, c: NonNull<Node>, d: Option<&Node>, e: Option<NonNull<Node>>) {}
    #[no_mangle] pub extern "C" fn foreign(name: *const c_char, user: *mut c_void, all: *mut *const c_char, visit: extern "C" fn(&u8)) -> u8 { 1 }
    #[export_name = "outer"] pub extern "C" fn inner(x: u32) -> u32 { x * 7 }
    #[no_mangle] pub extern "C" fn first(x: u32) -> u32 { x ^ 5 }
    #[no_mangle] pub extern "C" fn second(y: i32) -> i32 { y ^ 5 }
    #[no_mangle] pub fn native(text: &str) -> usize { text.len() }
    #[no_mangle] pub fn pair(node: Node) -> i32 { node.value }
    #[no_mangle] pub static mut COUNT: u64 = 4;`;
  let bytes, spelt, target, layouts;
  beforeAll(async () => {
    bytes = compileRust(SOURCE, ["-O"]);
    ({ spelt, target } = declared(bytes));
    layouts = await readLayouts(bytes);
  });

  test("references, boxes and C's pointers say what they allow", () => {
    expect(target).toBe("wasm32-unknown-unknown");
    expect(spelt).toMatchObject({
      list: "() -> mut Node*!",
      pointers:
        "(const Plain*! a, mut Others*! b, mut Node*! c, const Node* d, mut Node* e) -> void",
      foreign:
        "(const char* name, mut void* user, mut char** all, fn(const u8*!) -> void! visit) -> u8",
      inner: "(u32 x) -> u32 as outer",
      native: "it passes &str, which only Rust can pass",
      pair: expect.stringContaining("does not follow the C ABI"),
      COUNT: "u64",
    });
    expect(Object.keys(spelt).filter((name) => /::|</.test(name))).toEqual([]);
  });

  test("a function that was merged does not take the other's signature", () => {
    expect(spelt.first).toMatch(/^\(u32 x\) -> u32$|merged it with second/);
    expect(spelt.second).toMatch(/^\(i32 y\) -> i32$|merged it with first/);
  });

  test("an Option of a pointer or a non-zero number is that pointer or number", () => {
    const types = layouts.Plain.fields.map(({ type }) => spellType(type));
    expect(types).toEqual(["Node*", "u8*", "u8*", "function*", "u16*", "u32"]);
  });

  test("other enums that hide their tag stay opaque, and NonNull stays a struct", () => {
    const kinds = layouts.Others.fields.map(({ type }) => type.kind);
    expect(kinds).toEqual([...Array(6).fill("opaque"), "struct"]);
  });

  test("deref follows a list of boxes", async () => {
    const { instance } = await WebAssembly.instantiate(bytes);
    const head = attach(instance).view(layouts.Node, instance.exports.list());
    const next = deref(head, "next");
    expect([head.value, next.value, next.next]).toEqual([1, 2, 0]);
  });
});

test.each(["dwarf4", "dwarf5"])("damaged %s gives declarations or a ModuleError", (name) => {
  const whole = readFileSync(new URL(`recorded/${name}.wasm`, import.meta.url));
  expect(declared(whole).items.some(({ kind }) => kind === "variable")).toBe(true);
  const positions = new WasmFile(whole).sections.map(({ contentStart, end }) =>
    fc.integer({ min: contentStart, max: end - 1 }),
  );
  const damage = fc.array(fc.tuple(fc.oneof(...positions), fc.nat(255)), {
    minLength: 1,
    maxLength: 3,
  });
  const isOurs = (changes) => {
    const damaged = Uint8Array.from(whole);
    for (const [at, byte] of changes) damaged[at] = byte;
    try {
      declarationsOf(new WasmFile(damaged), { unexported: true });
    } catch (error) {
      if (!(error instanceof ModuleError)) throw error;
    }
  };
  fc.assert(fc.property(damage, isOurs), { numRuns: 300 });
});
