// The bindings that asc generates, run as a user's program runs them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test, vi } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";
import { scratchDirectory } from "../support/scratch.js";
import { typeErrorsIn } from "../support/typescript.js";

const source = readFileSync(new URL("fixtures/assembly/bindings.ts", import.meta.url), "utf8");
const env = { choose: vi.fn((first, second) => second ?? first), hostQuad: 4096 };

async function bind(text, format, transforms, flags) {
  const { bytes, files, messages } = await tryCompile(text, {
    transforms,
    flags: ["--bindings", format, ...flags],
  });
  expect(messages).toBe("");
  const directory = scratchDirectory({ "main.wasm": bytes, "main.mjs": files["main.js"] });
  const module = await import(pathToFileURL(join(directory, "main.mjs")).href);
  const wasm =
    format === "esm" ? module : await module.instantiate(new WebAssembly.Module(bytes), { env });
  return { wasm, declarations: files["main.d.ts"] };
}

// The esm bindings find their imports among the globals.
for (const [name, value] of Object.entries(env)) vi.stubGlobal(name, value);
afterAll(() => vi.unstubAllGlobals());

const esm = await bind(source, "esm", ["linmem/transform"], ["--debug"]);
const raw = await bind(source, "raw", ["linmem/tracking", "linmem/probes"], ["-O3"]);

describe.each([
  ["esm bindings of a debug build", esm],
  ["raw bindings of a release build with tracking and probes", raw],
])("%s", (_, { wasm }) => {
  const wordsAt = (address, length) => [...new Uint32Array(wasm.memory.buffer, address, length)];

  test("a result is an address, and the struct before it is left alone", () => {
    const [first, second] = [wasm.make(1000), wasm.make(2000)];
    expect(second).toBe(first + 16);
    expect(wordsAt(first, 8)).toEqual([1000, 1000, 1000, 1000, 2000, 2000, 2000, 2000]);
  });

  test("an argument is an address, and is not pinned while strings are lowered", () => {
    const [before, quad, pair] = [wasm.make(1000), wasm.make(7), wasm.makePair(0.5)];
    expect(wasm.describe(quad, pair, "size", "cm")).toBe("size 7 0.5 cm");
    expect(wordsAt(before, 8)).toEqual([1000, 1000, 1000, 1000, 7, 7, 7, 7]);
  });

  test("a nullable struct is an address or null", () => {
    const quad = wasm.make(1);
    const results = [wasm.same(quad), wasm.same(null), wasm.same(0), wasm.same()];
    expect(results).toEqual([quad, null, null, null]);
    expect(wasm.same(2 ** 31 + 16)).toBe(2 ** 31 + 16);
  });

  test.each([
    [{ a: 1 }, "a value of type object"],
    ["16", "a value of type string"],
    [null, "null"],
    [0, "0"],
    [1.5, "1.5"],
    [2 ** 32, "4294967296"],
  ])("%j is refused as a struct", (value, given) => {
    expect(() => wasm.pointerTo(value)).toThrow(`expected the address of a Quad, not ${given}`);
  });

  test("globals hold addresses", () => {
    expect(wordsAt(wasm.origin.value, 4)).toEqual([1, 1, 1, 1]);
    expect(wasm.current.value).toBe(null);
    wasm.current.value = wasm.make(9);
    expect(wasm.currentValue()).toBe(9);
    expect(wasm.hostAddress()).toBe(env.hostQuad);
  });

  test("an imported function takes and gives addresses", () => {
    const [first, second] = [wasm.make(3), wasm.make(4)];
    expect(wasm.chosenValue(first, second)).toBe(4);
    expect(wasm.chosenValue(first, null)).toBe(3);
    expect(env.choose).toHaveBeenLastCalledWith(first, null);
    expect(wordsAt(first, 4)).toEqual([3, 3, 3, 3]);
  });

  test("arrays and plain objects hold addresses", () => {
    const [high, low] = [wasm.make(6), wasm.make(5)];
    expect(wasm.reversed([high, null, low])).toEqual([low, null, high]);
    expect(wasm.sorted([high, low])).toEqual([low, high]);
    expect(wasm.relabelled({ label: "a", quad: low })).toEqual({ label: "a!", quad: low });
    expect(wordsAt(high, 4)).toEqual([6, 6, 6, 6]);
  });

  test("slices, cells, C strings and pointers are addresses", () => {
    const slice = wasm.makeSlice(3);
    const [start, byteLength] = wordsAt(slice, 2);
    expect([byteLength, wasm.lastCell(slice)]).toEqual([12, start + 8]);
    expect(wasm.lastCell(wasm.makeSlice(0))).toBe(null);
    expect([wasm.textLength(wasm.makeText("żółć")), wasm.textLength(0)]).toEqual([8, 0]);
    expect(wasm.pointerTo(wasm.origin.value)).toBe(wasm.origin.value);
    expect(wasm.nextFunction(0)).toBe(1);
  });

  test("an @unmanaged class is an address if asc would pin it, and a copy if it is plain", () => {
    expect(wordsAt(wasm.makeCounter(8), 1)).toEqual([8]);
    expect(wasm.makePlain(8)).toEqual({ value: 8 });
  });
});

test("linmem/tracking alone passes the library's classes as addresses", async () => {
  const text = `import { Arena, CStr } from "linmem/assembly";
    const arena = new Arena(64);
    export function make(text: string): CStr { return arena.allocCString(text); }
    export function read(text: CStr): string { return text.toString(); }`;
  const { wasm } = await bind(text, "esm", ["linmem/tracking"], []);
  const texts = ["the first of two texts", "the second"];
  expect(texts.map(wasm.make).map(wasm.read)).toEqual(texts);
});

test("the declarations of both formats type-check, with addresses as numbers", () => {
  const cwd = scratchDirectory({
    "esm.d.ts": esm.declarations,
    "raw.d.ts": raw.declarations,
    "use.ts": `import * as esm from "./esm.js";
      import { instantiate } from "./raw.js";
      declare const raw: Awaited<ReturnType<typeof instantiate>>;
      const text: string = esm.describe(raw.make(1) + 16, esm.makePair(1), "a", "b");
      const quads: (number | null)[] = raw.reversed([esm.origin.value, null]);
      const quad: number = esm.same(null);`,
  });
  expect(typeErrorsIn(cwd, ["use.ts"], { skipLibCheck: false, skipDefaultLibCheck: true })).toEqual(
    [
      expect.stringMatching(
        /^const quad: .*\nType 'number \| null' is not assignable to type 'number'/,
      ),
    ],
  );
});
