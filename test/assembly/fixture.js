import { readFileSync } from "node:fs";
import { compile } from "../support/assemblyscript.js";

/** Compiles a file of fixtures/assembly with both transforms and the runtime exported. */
export function compileFixture(name, flags = []) {
  const source = readFileSync(new URL(`fixtures/assembly/${name}.ts`, import.meta.url), "utf8");
  return compile(source, {
    transforms: ["linmem/transform", "linmem/tracking"],
    flags: ["--exportRuntime", ...flags],
  });
}

/** The builds in which the library takes different paths. */
export const BUILDS = [
  ["a debug build without SIMD", ["--disable", "simd"]],
  ["an optimised build with SIMD", ["--enable", "simd", "-O1"]],
];

export const bytesAt = (wasm, address, size) => new Uint8Array(wasm.memory.buffer, address, size);

/** The tracker's figures, in a module that re-exports linmem/assembly/exports. */
export function statsOf(wasm) {
  const address = wasm.linmem_stats();
  const [live, peak, allocs, frees, reallocs, failed] = Array.from(
    new BigUint64Array(wasm.memory.buffer, address, 6),
    Number,
  );
  return { live, peak, allocs, frees, reallocs, failed };
}

/** Whether every block still holds nothing but its `tag`, as it cannot if two overlap. */
export const areIntact = (wasm, blocks) =>
  blocks.every(({ address, size, tag }) =>
    bytesAt(wasm, address, size).every((byte) => byte === tag),
  );
