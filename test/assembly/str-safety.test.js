import { readLayouts, verify } from "linmem";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load, tryCompile } from "../support/assemblyscript.js";

const SAFE = readFileSync(new URL("fixtures/assembly/str-safe.ts", import.meta.url), "utf8");
const IMPORT = 'import { Str } from "linmem/assembly";';

test.each([[[]], [["-O3", "--enable", "simd"]]])(
  "the safe parts compile under --noUnsafe without a warning, and run, given %j",
  async (flags) => {
    const { bytes, messages } = await tryCompile(SAFE, { flags: ["--noUnsafe", ...flags] });
    expect(messages).toBe("");
    await load(bytes);
  },
);

test("--noUnsafe refuses to point a Str at an address", async () => {
  const source = `${IMPORT} Str.slot().pointAt(16, 4);`;
  expect((await tryCompile(source)).messages).toBe("");
  const { bytes, messages } = await tryCompile(source, { flags: ["--noUnsafe"] });
  expect(bytes).toBeUndefined();
  expect(messages).toContain("Operation is unsafe");
});

test("borrowing a string is a compile error that says what to do", async () => {
  const { bytes, messages } = await tryCompile(`${IMPORT} Str.of("text");`);
  expect(bytes).toBeUndefined();
  expect(messages).toContain("copy it with Str.from");
});

test("a Str field is a pointer and a length, inline", async () => {
  const { bytes } = await tryCompile(SAFE, { transforms: ["linmem/probes"] });
  const { offset, type } = (await readLayouts(bytes)).Entry.fields[1];
  expect([offset, type.name, type.size]).toEqual([4, "Str", 8]);
  expect(type.fields.map(({ name, type }) => [name, type.kind])).toEqual([
    ["address", "pointer"],
    ["byteLength", "scalar"],
  ]);
  expect((await verify(bytes)).ok).toBe(true);
});
