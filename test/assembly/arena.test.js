import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import initWabt from "wabt";
import { compile, load } from "../support/assemblyscript.js";
import { BUILDS, areIntact, bytesAt, compileFixture, statsOf } from "./fixture.js";

const NO_LIMIT = 0xffffffff;

describe.each(BUILDS)("in %s", (_, flags) => {
  let bytes, arena;
  beforeAll(async () => void (bytes = await compileFixture("arena", flags)));
  beforeEach(async () => void (arena = await load(bytes)));
  const figures = () => [arena.used(), arena.remaining()];

  test("used and remaining count bytes and padding", () => {
    arena.openFixed(256);
    arena.alloc(16, 1);
    expect(figures()).toEqual([16, 240]);
    arena.reset(false);
    arena.alloc(1, 1);
    arena.alloc(8, 8);
    expect(figures()).toEqual([16, 240]);
  });

  test("a full arena refuses and changes nothing, and is as new after a reset", () => {
    arena.openFixed(32);
    bytesAt(arena, arena.alloc(32, 1), 32).fill(9);
    expect(arena.tryAlloc(1, 1)).toBe(0);
    expect(() => arena.alloc(1, 1)).toThrow("32 are used and 0 remain");
    expect(figures()).toEqual([32, 0]);
    arena.reset(false);
    expect([...figures(), arena.highWater()]).toEqual([0, 32, 32]);
    expect([...bytesAt(arena, arena.allocDirty(2), 2)]).toEqual([9, 9]);
    arena.reset(false);
    expect(bytesAt(arena, arena.allocRect(), 32)).toEqual(new Uint8Array(32));
    expect(arena.tryAllocRect()).toBe(0);
  });

  test("the address is aligned, for any power of two", () => {
    arena.openGrowing(16, NO_LIMIT);
    for (let align = 1; align <= 65536; align *= 2) expect(arena.alloc(1, align) % align).toBe(0);
    for (const align of [0, 3])
      expect(() => arena.tryAlloc(1, align)).toThrow(`power of two, not ${align}`);
  });

  test("size 0 works, and huge requests do not wrap round", () => {
    arena.openFixed(0);
    expect(arena.alloc(0, 65536) % 65536).toBe(0);
    expect(arena.tryAlloc(0, 2 ** 30)).toBe(0);
    arena.openGrowing(16, NO_LIMIT);
    expect(arena.tryAlloc(0xffffffff, 1)).toBe(0);
    expect(arena.tryAllocDoubles(2 ** 29)).toBe(0);
    expect(() => arena.tryAllocDoubles(-1)).toThrow("cannot have -1 elements");
    expect(figures()).toEqual([0, 16]);
  });

  test("an arena over a static buffer takes nothing from the heap", () => {
    const before = statsOf(arena);
    expect([arena.tryAllocRect(), arena.tryAllocRect(), arena.tryAllocRect()].map(Boolean)).toEqual(
      [true, true, false],
    );
    arena.dispose();
    expect(statsOf(arena)).toEqual(before);
  });

  test("slices hold structs, and check their indexes", () => {
    arena.openFixed(256);
    expect([arena.rectInSlice(3, 1), arena.rectInSlice(3, 2)]).toEqual([7, 0]);
    expect(() => arena.rectInSlice(3, 0)).toThrow("cannot allocate 96 bytes");
    arena.reset(false);
    expect(() => arena.rectInSlice(3, 3)).toThrow(/index 3/);
  });

  test("a string takes its bytes and a NUL, or nothing", () => {
    expect([...bytesAt(arena, arena.allocCString(arena.__newString("é")), 3)]).toEqual([
      0xc3, 0xa9, 0,
    ]);
    expect(() => arena.allocCString(arena.__newString("hel\0lo"))).toThrow("position 3");
    for (const text of ["a\0", "a".repeat(61)])
      expect(arena.tryAllocCString(arena.__newString(text))).toBe(0);
    expect(arena.used()).toBe(3);
  });

  test("only the latest allocation resizes in place", () => {
    const [first, last] = [arena.alloc(8, 1), arena.alloc(8, 1)];
    bytesAt(arena, last, 8).fill(5);
    expect([arena.tryResize(first, 8, 9), arena.tryResize(last, 8, 57)]).toEqual([0, 0]);
    expect([arena.tryResize(last, 8, 2), arena.tryResize(last, 2, 4)]).toEqual([1, 1]);
    expect([...bytesAt(arena, last, 4)]).toEqual([5, 5, 0, 0]);
    expect([arena.used(), arena.highWater()]).toEqual([12, 16]);
  });

  test("reset keeps chunks unless told, and dispose gives everything back", () => {
    arena.openGrowing(64, NO_LIMIT);
    const { live } = statsOf(arena);
    const frame = () => Array.from({ length: 100 }, () => arena.allocRect());
    const addresses = frame();
    arena.reset(false);
    expect(frame()).toEqual(addresses);
    arena.reset(true);
    expect([arena.capacity(), statsOf(arena).live]).toEqual([64, live]);
    frame();
    arena.dispose();
    arena.dispose();
    expect(statsOf(arena).live).toBe(live - 64);
    expect(() => arena.alloc(0, 1)).toThrow("after it was disposed");
    expect(() => arena.rewind(1)).toThrow("only 0 bytes are used");
  });

  test("allocations are zeroed, aligned, apart and kept across marks and chunks", () => {
    const step = fc.record({
      kind: fc.constantFrom(..."aaaaaa", "mark", "rewind", "reset"),
      size: fc.nat(200),
      shift: fc.nat(7),
    });
    const holds = (first, limit, steps) => {
      arena.openGrowing(first, limit);
      let [blocks, marks, highWater] = [[], [], 0];
      for (const [index, { kind, size, shift }] of steps.entries()) {
        const before = arena.used();
        if (kind === "mark") marks.push({ mark: arena.mark(), before, kept: [...blocks] });
        else if (kind === "reset") {
          arena.reset(size % 2);
          [blocks, marks] = [[], []];
          expect(figures()).toEqual([0, arena.capacity()]);
        } else if (kind === "rewind" && marks.length > 0) {
          const latest = marks.pop();
          arena.rewind(latest.mark);
          blocks = latest.kept;
          expect(arena.used()).toBe(latest.before);
        } else {
          const address = arena.tryAlloc(size, 2 ** shift);
          const padding = arena.used() - before - (address ? size : 0);
          expect(padding >= 0 && padding < (address ? 2 ** shift : 1)).toBe(true);
          expect(address !== 0 || limit !== NO_LIMIT).toBe(true);
          expect(address % 2 ** shift).toBe(0);
          if (!address) continue;
          expect(areIntact(arena, [{ address, size, tag: 0 }])).toBe(true);
          bytesAt(arena, address, size).fill(index + 1);
          blocks.push({ address, size, tag: index + 1 });
        }
        highWater = Math.max(highWater, arena.used());
        expect([areIntact(arena, blocks), arena.highWater(), arena.capacity() <= limit]).toEqual([
          true,
          highWater,
          true,
        ]);
      }
      arena.dispose();
    };
    fc.assert(
      fc.property(
        fc.nat(300),
        fc.oneof(fc.constant(NO_LIMIT), fc.nat(2000)),
        fc.array(step, { maxLength: 50, size: "max" }),
        holds,
      ),
    );
  });
});

// The incremental runtime adds a shadow stack frame to any function that holds a managed object.
test.each([
  ["stub", 16],
  ["minimal", 16],
  ["incremental", 32],
])(
  "under the %s runtime, the fast path is inlined and at most %i operations",
  async (runtime, most) => {
    const source = `import { Arena, Point2D } from "linmem/assembly";
    const arena = new Arena(64);
    export function point(): Point2D { return arena.alloc<Point2D>(); }
    // With only one caller, the optimiser would inline the slow path as well.
    export function bytes(size: usize): usize { return arena.allocBytes(size); }`;
    const bytes = await compile(source, { flags: ["-O3", "--debug", "--runtime", runtime] });
    const module = (await initWabt()).readWasm(bytes, { readDebugNames: true });
    module.applyNames();
    const body = module
      .toText({})
      .split("\n  (")
      .find((part) => part.startsWith("func $main/point "));
    // Function 0 is abort, which the shadow stack's overflow check calls.
    const operations = body
      .split("\n")
      .slice(1)
      .map((line) => line.trim())
      .filter((line) => !/^\(?local|\.const|^end|^else|^block|^call 0$/.test(line));
    expect(operations.filter((line) => line.startsWith("call"))).toEqual([
      expect.stringContaining("takeSlowly"),
    ]);
    expect(operations.length, body).toBeLessThanOrEqual(most);
    const { point } = await load(bytes);
    expect(point() - point()).toBe(-16);
  },
);
