// What a module exports, and what stands behind each export.

import { readImports, readValueType } from "./imports.js";
import type { Reader } from "./reader.js";
import type { WasmFile } from "./sections.js";

const KINDS = ["function", "table", "memory", "global", "tag"] as const;
const Opcode = { end: 0x0b, globalGet: 0x23, i32: 0x41, i64: 0x42, f32: 0x43, f64: 0x44 } as const;
const Reference = { null: 0xd0, function: 0xd2 } as const;
const VECTOR_PREFIX = 0xfd;
/** Adding, subtracting and multiplying, for i32 and i64. */
const ARITHMETIC = [0x6a, 0x6b, 0x6c, 0x7c, 0x7d, 0x7e];

export interface Export {
  readonly name: string;
  readonly kind: (typeof KINDS)[number] | undefined;
  readonly index: number;
}

export function readExports(file: WasmFile): Export[] {
  return file.items("export", (reader) => ({
    name: reader.name(),
    kind: KINDS[reader.u8()],
    index: reader.uleb(),
  }));
}

/** By index, the value of each global that is a fixed number. An integer is a signed bigint. */
export function readGlobalValues(file: WasmFile): (number | bigint | undefined)[] {
  const imported = readImports(file).filter(({ kind }) => kind === "global");
  const defined = file.items("global", (reader) => {
    readValueType(reader);
    const isMutable = reader.u8() === 1;
    const values = [];
    for (let code = reader.u8(); code !== Opcode.end; code = reader.u8())
      values.push(readInstruction(reader, code));
    return isMutable || values.length !== 1 ? undefined : values[0];
  });
  return [...imported.map(() => undefined), ...defined];
}

function readInstruction(reader: Reader, code: number): number | bigint | undefined {
  const bytes = (size: number): DataView => new DataView(reader.take(size).slice().buffer);
  switch (code) {
    case Opcode.i32:
    case Opcode.i64:
      return reader.bigLeb(true);
    case Opcode.f32:
      return bytes(4).getFloat32(0, true);
    case Opcode.f64:
      return bytes(8).getFloat64(0, true);
    case Opcode.globalGet:
    case Reference.null:
    case Reference.function:
      return void reader.uleb();
    case VECTOR_PREFIX:
      reader.uleb();
      return void reader.skip(16);
    default:
      if (ARITHMETIC.includes(code)) return undefined;
      throw reader.fail("has an initial value of an unknown kind");
  }
}

const TOOLCHAIN_PREFIXES =
  /^(__(wasm|wasi|wbindgen|linmem|cxa|libc|asan|lsan)_|_*emscripten_|dynCall_|asyncify_|linmem_)/;
const TOOLCHAIN_NAMES = new Set(
  `_start _initialize __original_main __main_void __errno_location __stdio_exit __funcs_on_exit
  __dl_seterr __dso_handle __heap_base __heap_end __data_end __global_base __memory_base
  __table_base __stack_pointer __stack_low __stack_high stackSave stackRestore stackAlloc setThrew
  saveSetjmp setTempRet0 getTempRet0 wasi_thread_start cabi_realloc`.split(/\s+/),
);

/** Whether a linker or a runtime exports this for its own use. */
export function isToolchainExport(name: string): boolean {
  return TOOLCHAIN_NAMES.has(name) || TOOLCHAIN_PREFIXES.test(name);
}

/** Whether nobody would miss an export of which nothing is known. The heap uses the allocator's. */
export function isIncidental(name: string): boolean {
  return /^(__|(malloc|calloc|realloc|free|aligned_alloc|memalign)$)/.test(name);
}
