// Layouts, calls and bindings with each Emscripten, through the JavaScript that it writes.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { addressOf, attach, bind, cString, i32, u32, u8, verify } from "linmem";
import { readHeader } from "linmem/header";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { bothWays } from "../bindings/both-ways.js";
import { importBindings, project, writeBindings } from "../bindings/project.js";
import { randomLibrary } from "../bindings/random-library.js";
import { cHeader, cTypeName } from "../differential/c-header.js";
import { define } from "../differential/definitions.js";
import { generateTypes } from "../differential/generator.js";
import { EMSCRIPTENS, runEmcc } from "../support/emcc.js";
import { failureOf } from "../support/failure.js";
import { outputOf } from "../support/processes.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { SEED } from "../support/seed.js";
import { tool } from "../support/tools.js";
import { buildLibrary } from "./glue.js";

const fixture = (name) => readFileSync(join(ROOT, "test/bindings", name), "utf8");

/** Its seed is fixed, since the misses below are pinned by name. */
const random = randomLibrary(20_261_220, 60);
/** An old LLVM rounds down the offset of a packed bit-field that is as wide as its type. */
const MISPLACED_IN_DWARF = { emcc: ["T1.m3", "T15.m0.m3"], emcc4: [] };
const POOL = `#include <stdlib.h>
size_t last_size;
void *pool_take(size_t size) { return malloc(size); }
void pool_give(void *block, size_t size) { free(block); last_size = size; }`;
const FILES = {
  "random.h": random.header,
  "random.c": random.source,
  "shapes.h": fixture("shapes.h"),
  "shapes.c": fixture("shapes.c"),
  "pool.c": POOL,
};
const EXPORTED = [
  ...random.calls.flatMap(({ name }) => [name, `${name}_from_within`]),
  ...`take_digest aligned_alloc pool_take pool_give last_size counter each_point ramp grow big
    divide shout release live_blocks total_length flip`.split(/\s+/),
];

/** Without `long double`, which Emscripten aligns in its own way. */
const types = generateTypes({ seed: SEED, count: 100, wide: false });
const definitions = define({ ...types, pointerBits: 32 });
const mismatchesIn = async (source) => {
  const report = await verify(source, { definitions: Object.values(definitions) });
  expect(report.types.length).toBeGreaterThanOrEqual(types.records.length);
  return report.types.flatMap(({ mismatches }) => mismatches.map(({ message }) => message));
};

describe.each(EMSCRIPTENS)("%s", (name) => {
  describe.skipIf(!tool(name))("with bindings from the headers", () => {
    let lib;
    beforeAll(async () => {
      const cwd = project(FILES);
      writeBindings(cwd, ["random.h", "shapes.h", "--cc", tool(name)]);
      lib = await importBindings(cwd);
    });

    describe.each(["-O0", "-O2"])("at %s", (level) => {
      let bytes, start;
      beforeAll(async () => {
        const args = [level, "-g", "-w", "random.c", "shapes.c", "pool.c"];
        ({ bytes, start } = await buildLibrary(name, scratchDirectory(FILES), args, EXPORTED));
      });

      test("the heap allocates, aligns and frees", async () => {
        const heap = attach(await start());
        const text = heap.allocCString("hi");
        const aligned = heap.allocSlice(u8, 5, { align: 64 });
        const large = heap.allocSlice(u8, 20 << 20);
        expect([String(text), addressOf(aligned) % 64]).toEqual(["hi", 0]);
        for (const block of [text, aligned, large]) heap.free(block);
        expect(heap.stats()).toMatchObject({ liveBytes: 0, failedCount: 0 });
      });

      test("an allocator that is named gets the arguments that it takes", async () => {
        const onAbort = vi.fn();
        const module = await start({ onAbort });
        const heap = attach(module, { malloc: module._pool_take, free: module._pool_give });
        heap.free(heap.allocSlice(u8, 24));
        expect(heap.read(u32, module._last_size)).toBe(24);
        expect(module.onAbort).toBe(onAbort);
        expect(onAbort).not.toHaveBeenCalled();
      });

      test("random signatures give the same answers as from C", async () => {
        const { functions } = lib.connect(await start());
        for (const call of random.calls) {
          const [fromHost, fromC] = bothWays(functions, call);
          expect(fromHost).toEqual(fromC);
        }
      });

      test("strings, arrays, callbacks and variables cross, and a throw loses no stack", async () => {
        const overrides = { shout: { return: { free: "release" } }, divide: { rest: "out" } };
        const { functions, variables } = lib.connect(await start(), { overrides });
        const [values, ys] = [new Float32Array(3), []];
        functions.ramp(values, 3);
        const stop = new Error("stop");
        const fail = () => {
          throw stop;
        };
        const thrown = Array.from({ length: 6000 }, () =>
          failureOf(() => functions.each_point(1, fail, null)),
        );
        expect([...new Set(thrown)]).toEqual([stop]);
        functions.each_point(3, (point) => (ys.push(point.y), 0), null);
        expect([[...values], ys]).toEqual([
          [0, 0.5, 1],
          [0, 2, 4],
        ]);
        expect([functions.shout("hé"), functions.live_blocks()]).toEqual(["hé!", 0]);
        expect([functions.divide(17, 5), functions.total_length(["a", "bc"], 2)]).toEqual([
          [3, 2],
          3,
        ]);
        expect([functions.big().d, variables.counter.get()]).toEqual([4n, 7]);
        expect(() => functions.fill([0], 1, 1)).toThrow("add _fill to emcc's");
      });

      test("its DWARF gives bindings too, and the header's verify against it", async () => {
        const cwd = project({ "lib.wasm": bytes });
        writeBindings(cwd, ["lib.wasm"]);
        const { functions } = (await importBindings(cwd)).connect(await start());
        const point = { x: 1, y: 2 };
        functions.flip(point);
        expect([point, functions.big().a]).toEqual([{ x: 2, y: 1 }, 1n]);

        const { signatures } = await verify(bytes, { definitions: { connect: lib.connect } });
        const causes = signatures
          .flatMap(({ mismatches }) => mismatches)
          .map(({ message }) => /(\S+) is at offset 8:2/.exec(message)?.[1] ?? message);
        expect([...new Set(causes)]).toEqual(MISPLACED_IN_DWARF[name]);
        expect(signatures.length).toBeGreaterThan(random.calls.length);
      });
    });
  });

  describe.skipIf(!tool(name))("lays out random types as linmem does", () => {
    const variables = types.records.map((type) => `${cTypeName(type)} *of_${type.name};`);
    const files = {
      "types.h": cHeader(types),
      "main.c": `#include "types.h"\n${variables.join("\n")}`,
    };

    test("by its reading of a header", async () => {
      const header = join(scratchDirectory(files), "types.h");
      expect(await mismatchesIn(await readHeader(header, { compiler: tool(name) }))).toEqual([]);
    });

    test.each(["-O0", "-O2"])("by the DWARF of %s", async (level) => {
      const cwd = scratchDirectory(files);
      await runEmcc(
        cwd,
        [
          level,
          "-g",
          "-w",
          "--no-entry",
          "-sEXPORTED_FUNCTIONS=_of_T0",
          "main.c",
          "-o",
          "main.wasm",
        ],
        name,
      );
      expect(await mismatchesIn(readFileSync(join(cwd, "main.wasm")))).toEqual([]);
    });
  });
});

describe.skipIf(!tool("emcc4"))("Emscripten 4's checks of an argument count", () => {
  let start;
  beforeAll(async () => {
    const cwd = scratchDirectory(FILES);
    ({ start } = await buildLibrary("emcc4", cwd, ["pool.c"], ["pool_take", "pool_give"]));
  });

  test("refuse a signature with too many parameters, and the module lives on", async () => {
    const printErr = vi.fn();
    const module = await start({ printErr });
    const heap = attach(module);
    expect(() => bind(heap, module._pool_take, [u32, u32], u32)(1, 2)).toThrow(
      "is given 2 numbers, but the export takes 1",
    );
    expect(bind(heap, module._pool_take, [u32], u32)(1)).toBeGreaterThan(0);
    expect(printErr).not.toHaveBeenCalled();
  });

  test("abort an allocator that comes without its Module, and the error says what to do", async () => {
    const { HEAPU8, _malloc: malloc, _free: free } = await start({ printErr() {} });
    expect(() => attach({ HEAPU8 }, { malloc, free }).alloc(u8)).toThrow(
      "takes only 1 argument: wrap it",
    );
  });
});

describe.skipIf(!tool("emcc4"))(
  "known misses: a call does not wait for a function that suspends",
  () => {
    const SLOW = `#include <emscripten.h>
    #include <string.h>
    int slow_length(const char *text) { emscripten_sleep(1); return strlen(text); }
    void slow_store(int *to) { emscripten_sleep(1); *to = 7; }`;
    const build = (cwd, flags) =>
      buildLibrary("emcc4", cwd, ["-O2", "slow.c", ...flags], ["slow_length", "slow_store"]);

    test("under ASYNCIFY, its result is 0", async () => {
      const { start } = await build(scratchDirectory({ "slow.c": SLOW }), ["-sASYNCIFY"]);
      const module = await start();
      expect(bind(attach(module), module._slow_length, [cString], i32)("abc")).toBe(0);
    });

    test.skipIf(!tool("node26"))("under JSPI, what it writes to an array is lost", async () => {
      const cwd = project({ "package.json": "{}", "slow.c": SLOW });
      await build(cwd, ["-sJSPI", "-sJSPI_EXPORTS=slow_store"]);
      const program = `
      import { attach, bind, i32, mutPointer } from "linmem";
      import start from "./main.js";
      const [module, values] = [await start(), [0]];
      await bind(attach(module), module._slow_store, [mutPointer(i32)])(values);
      process.on("exit", () => console.log(values[0]));`;
      writeFileSync(join(cwd, "run.mjs"), program);
      expect(await outputOf([tool("node26"), "run.mjs"], { cwd })).toBe("0\n");
    });
  },
);
