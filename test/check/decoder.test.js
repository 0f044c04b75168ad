// The decoder is held against wabt: both must see the same instructions at the same offsets.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { WasmFile } from "../../dist/binary/sections.js";
import { accessOf } from "../../dist/check/decode/accesses.js";
import { bodiesOf } from "../../dist/check/decode/body.js";
import { Outline } from "../../dist/check/decode/outline.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { moduleOfCode } from "../support/wasm-bytes.js";
import { assemble } from "./wat.js";

const OBJDUMP = join(ROOT, "node_modules/wabt/bin/wasm-objdump");
const LISTED = /^ ([\da-f]+): [\da-f ]+\| +(?!local\[)([a-z]\S*)/gm;

/** Each instruction's offset, with its name if it accesses memory. */
function ours(bytes) {
  const listing = [];
  for (const { codes, offsets } of bodiesOf(new Outline(new WasmFile(bytes))))
    codes.forEach((code, at) => listing.push(`${offsets[at]} ${accessOf(code)?.name ?? ""}`));
  return listing;
}

function wabts(bytes) {
  const path = join(scratchDirectory({ "module.wasm": bytes }), "module.wasm");
  const options = { encoding: "utf8", maxBuffer: 1 << 28 };
  const text = execFileSync(process.execPath, [OBJDUMP, "--disassemble", path], options);
  return [...text.matchAll(LISTED)].map(([, offset, name]) => {
    const accesses = /\.(atomic\.(?!fence)|load|store)/.test(name);
    return `${parseInt(offset, 16)} ${accesses ? name : ""}`;
  });
}

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, nth) => first + nth);
const MEMORY_ARGUMENT = [0, 0x81, 0x01];

test.each([
  ["the built-in module", () => readFileSync(join(ROOT, "dist/sandbox/sandbox.wasm"))],
  [
    "a release build",
    () => readFileSync(join(ROOT, "node_modules/web-tree-sitter/web-tree-sitter.wasm")),
  ],
  [
    "every load, store and atomic",
    () =>
      moduleOfCode([
        ...range(0x28, 0x3e).flatMap((code) => [code, ...MEMORY_ARGUMENT]),
        ...[...range(0, 0x0b), 0x5c, 0x5d].flatMap((code) => [0xfd, code, ...MEMORY_ARGUMENT]),
        ...range(0x54, 0x5b).flatMap((code) => [0xfd, code, ...MEMORY_ARGUMENT, 1]),
        ...[0, 1, 2, ...range(0x10, 0x4e)].flatMap((code) => [0xfe, code, ...MEMORY_ARGUMENT]),
      ]),
  ],
  [
    "a table index that the linker padded",
    () => moduleOfCode([0x11, 0, 0x80, 0x80, 0x80, 0x80, 0, 0x01]),
  ],
  [
    "the instructions of the newer proposals",
    () =>
      assemble(`(memory 1) (table 1 funcref) (tag $tag (param i32)) (elem $few func $all) (data $text "a")
        (func $all (result i32)
          (try (do (try (do (throw $tag (i32.const 1))) (delegate 0))) (catch $tag drop (rethrow 0)) (catch_all))
          (block (br_table 0 0 0 (i32.const -200)))
          (block (result i32 i64) (i32.const 1) (i64.const -5000000000)) drop drop
          (drop (select (result funcref) (ref.null func) (ref.func $all) (i32.const 0)))
          (table.init $few (i32.const 0) (i32.const 0) (i32.const 0)) (elem.drop $few)
          (table.copy (i32.const 0) (i32.const 0) (table.size 0))
          (memory.init $text (i32.const 0) (i32.const 0) (i32.const 0)) (data.drop $text)
          (memory.copy (i32.const 0) (i32.const 0) (i32.trunc_sat_f64_s (f64.const 1)))
          (drop (i8x16.extract_lane_u 3 (i8x16.shuffle 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15
            (v128.const i64x2 1 2) (f32x4.splat (f32.const 1)))))
          (atomic.fence)
          (return_call_indirect (result i32) (i32.const 0)))`),
  ],
])("%s", (_, make) => {
  const bytes = make();
  const listing = ours(bytes);
  expect(listing.length).toBeGreaterThan(2);
  expect(listing).toEqual(wabts(bytes));
});

test("an instruction that it does not know is refused, with its place", () => {
  expect(() => ours(moduleOfCode([0x01, 0x27]))).toThrow(/does not know: 0x27, at 0x/);
});
