import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, expect, test } from "vitest";
import { Point2D, Rect, attach, createSandbox, f64, struct } from "linmem";
import "linmem/vitest";
import { tryCompile } from "../support/assemblyscript.js";
import { failureOf } from "../support/failure.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";

let heap, exports;
beforeEach(async () => void ({ heap, exports } = await createSandbox()));

test("a leak is listed with its type, and freeing an older block does not hide it", () => {
  const older = heap.alloc(Rect);
  const swap = () => [heap.free(older), heap.alloc(Rect)];
  expect(() => expect(swap).toLeakNothing(heap)).toThrow(
    /1 block is still live:\n {2}Rect, 32 bytes at 0x/,
  );
  expect(() => heap.free(heap.alloc(Rect))).toLeakNothing(heap);
  expect(heap).not.toLeakNothing();
  expect(heap.recordSites).toBe(false);
});

test("a tracked module's own leak counts, and its garbage does not", () => {
  expect(() => expect(() => exports.malloc(40)).toLeakNothing(heap)).toThrow(
    "1 block of the module's own, 40 bytes",
  );
  expect(() => exports.__newString("garbage")).toLeakNothing(heap);
});

test("an async function is watched to its end", async () => {
  const later = async () => heap.alloc(Rect, await {});
  await expect(later).not.toLeakNothing(heap);
  await expect(later).not.toAllocateAtMost(31, heap);
  await expect(async () => heap.free(await later())).toLeakNothing(heap);
});

test("allocation is counted to the byte, freed or not, with or without a tracker", () => {
  for (const each of [
    heap,
    attach({ memory: heap.memory, malloc: exports.malloc, free: exports.free }),
  ]) {
    const twice = () => [1, 2].forEach(() => each.free(each.alloc(Rect)));
    expect(twice).toAllocateAtMost(64, each);
    expect(() => expect(twice).toAllocateAtMost(63, each)).toThrow(
      "at most 63 bytes, but it allocated 64 bytes in 2 blocks",
    );
  }
});

test("a layout is held against facts or another layout", () => {
  expect(() =>
    expect(Rect).toHaveLayout({ size: 24, offsets: { width: 16, "origin.y": 4 } }),
  ).toThrow("its size is 32, not 24\n  the offset of origin.y is 8, not 4");
  expect(Point2D).toHaveLayout(struct("Same", { x: f64, y: f64 }));
  expect(Point2D).not.toHaveLayout(struct("Swapped", { y: f64, x: f64 }));
});

test("a matcher that could not fail is refused", () => {
  expect(() => expect(Rect).toHaveLayout({})).toThrow("not nothing");
  expect(() => expect(Rect).toHaveLayout({ size: 32, alignment: 4 })).toThrow("not alignment");
  expect(() => expect(() => {}).toLeakNothing()).toThrow("takes a heap");
  expect(() => expect(() => {}).toAllocateAtMost(NaN, heap)).toThrow("number of bytes");
});

test("garbage that cannot be collected is put down to the missing flag", async () => {
  const source = `export * from "linmem/assembly/exports";
    export function measure(text: string): i32 { return text.length; }`;
  const { bytes, files } = await tryCompile(source, {
    transforms: ["linmem/transform", "linmem/tracking"],
    flags: ["--bindings", "esm"],
  });
  const directory = scratchDirectory({ "main.wasm": bytes, "main.mjs": files["main.js"] });
  const bindings = await import(pathToFileURL(join(directory, "main.mjs")).href);
  expect(() => expect(() => bindings.measure("a")).toLeakNothing(attach(bindings))).toThrow(
    "Build it with --exportRuntime",
  );
  const leak = failureOf(() => expect(() => exports.malloc(8)).toLeakNothing(heap));
  expect(leak.message).not.toContain("--exportRuntime");
});

test("the manual's examples pass, and failures show values and point at the user's lines", () => {
  const manual = readFileSync(join(ROOT, "docs/testing.md"), "utf8");
  const examples = [...manual.matchAll(/```js (\S+)\n(.*?)```/gs)].map((match) => match.slice(1));
  const faulty = `import { expect, test } from "vitest";
    import { Rect, createSandbox } from "linmem";
    import "linmem/vitest";
    const { heap } = await createSandbox();
    const leak = () => heap.alloc(Rect);
    test("leak", () => expect(leak).toLeakNothing(heap));
    test("async", async () => { await expect(async () => leak()).toLeakNothing(heap); });
    test("bytes", () => expect(leak).toAllocateAtMost(1, heap));
    test("layout", () => expect(Rect).toHaveLayout({ size: 1 }));
    const wide = (width, region = heap) => region.alloc(Rect, { width });
    test("ended", () => heap.scope((scope) => expect([wide(11, scope)]).toEqual([wide(12)])));
    test("part", () => expect(wide(21)).toMatchObject({ width: 22 }));
    test("soft", () => void expect.soft(wide(31)).toStrictEqual({ width: 32 }));
    test("same", () => expect(wide(41)).toBe({ width: 42 }));`;
  const cwd = scratchDirectory({
    ...Object.fromEntries(examples),
    "faulty.test.js": faulty,
    "vitest.config.mjs":
      "export default { cacheDir: 'cache', test: { server: { deps: { external: [/dist/] } } } };",
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"), "junction");
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", "--reporter=dot"],
    { cwd, encoding: "utf8", env: { PATH: process.env.PATH, NO_COLOR: "1" } },
  );
  expect(stdout).toMatch("8 failed | 2 passed");
  const pointedAt = [...stderr.matchAll(/❯ (?:\S+ )?(\S+):(\d+):\d+\n +\d+\|/g)].map(
    ([, file, line]) => `${file}:${line}`,
  );
  expect(pointedAt).toEqual([6, 7, 8, 9, 11, 12, 13, 14].map((line) => `faulty.test.js:${line}`));
  for (const width of [11, 21, 31, 41]) {
    expect(stderr).toMatch(new RegExp(`^- +"width": ${width + 1},`, "m"));
    expect(stderr).toMatch(new RegExp(`^\\+ +"width": ${width},`, "m"));
  }
  expect(stderr).toMatch(/from leak \(.*faulty\.test\.js:5:/);
});
