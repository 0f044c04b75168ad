import type { Program } from "../decode/program.js";
import { assemblyScript } from "./assemblyscript.js";
import { emscripten } from "./emscripten.js";
import { libc } from "./libc.js";
import type { Quirks, Toolchain } from "./quirks.js";
import { rust } from "./rust.js";
import { wasi } from "./wasi.js";
import { wasmLd } from "./wasm-ld.js";

const TOOLCHAINS: readonly Toolchain[] = [wasmLd, libc, wasi, emscripten, rust, assemblyScript];

export function quirksOf(program: Program): Quirks {
  const parts = TOOLCHAINS.map((toolchain) => toolchain(program));
  const all = <K extends keyof Quirks>(key: K): Quirks[K] =>
    parts.flatMap((part): readonly unknown[] => part[key] ?? []) as Quirks[K];
  return {
    refusals: all("refusals"),
    roleNames: all("roleNames"),
    replaceable: all("replaceable"),
    growers: all("growers"),
    exits: all("exits"),
    startUps: all("startUps"),
    pins: all("pins"),
    keepers: all("keepers"),
    lastingAllocators: all("lastingAllocators"),
    managedAllocators: all("managedAllocators"),
    transparent: all("transparent"),
    opaque: all("opaque"),
    unchecked: all("unchecked"),
    searches: all("searches"),
    byteLoops: all("byteLoops"),
    accessors: all("accessors"),
    stackPointers: all("stackPointers"),
    stackEnds: all("stackEnds"),
    memoryBases: all("memoryBases"),
    stackEndExports: all("stackEndExports"),
    dataStarts: all("dataStarts"),
    trailers: all("trailers"),
    collectors: all("collectors"),
  };
}
