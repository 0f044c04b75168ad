// C's stack pointer, where a module lets the host at it. A trap or a throw skips the epilogues that
// would have put it back.

import { exportedFunction, type Exports } from "../heap/allocator.js";
import type { WasmNumber } from "./signature.js";

export interface StackPointer {
  readonly get: () => WasmNumber;
  readonly set: (value: WasmNumber) => unknown;
}

/** Emscripten's, as its module and as its `Module` name them. */
const GETTERS_AND_SETTERS = [
  ["emscripten_stack_get_current", "_emscripten_stack_restore"],
  ["_emscripten_stack_get_current", "__emscripten_stack_restore"],
  ["stackSave", "stackRestore"],
] as const;

/**
 * JavaScript reads a global several times more slowly than it calls an export. So:
 *
 *   (import "" "" (global (mut i32)))
 *   (func (export "g") (result i32) (global.get 0))
 */
// prettier-ignore
const GLOBAL_READER = [
  0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0,
  1, 5, 1, 0x60, 0, 1, 0x7f,
  2, 6, 1, 0, 0, 3, 0x7f, 1,
  3, 2, 1, 0,
  7, 5, 1, 1, 0x67, 0, 0,
  10, 6, 1, 4, 0, 0x23, 0, 0x0b,
];

const found = /* @__PURE__ */ new WeakMap<Exports, StackPointer | undefined>();

export function stackPointerOf(exports: Exports): StackPointer | undefined {
  if (!found.has(exports)) found.set(exports, findStackPointer(exports));
  return found.get(exports);
}

function findStackPointer(exports: Exports): StackPointer | undefined {
  for (const names of GETTERS_AND_SETTERS) {
    const [get, set] = names.map((name) => exportedFunction(exports, name));
    if (get && set) return { get, set };
  }
  const add = exportedFunction(exports, "__wbindgen_add_to_stack_pointer");
  if (add) return { get: () => add(0), set: (value) => add(Number(value) - Number(add(0))) };
  const global: unknown = Object.getOwnPropertyDescriptor(exports, "__stack_pointer")?.value;
  if (!(global instanceof WebAssembly.Global)) return undefined;
  return { get: readerOf(global), set: (value) => (global.value = value) };
}

function readerOf(global: WebAssembly.Global): () => WasmNumber {
  if (typeof global.value === "bigint") return () => global.value as bigint;
  const module = new WebAssembly.Module(Uint8Array.from(GLOBAL_READER));
  return new WebAssembly.Instance(module, { "": { "": global } }).exports.g as () => number;
}
