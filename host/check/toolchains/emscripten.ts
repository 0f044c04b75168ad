// Emscripten. Its release builds minify the names of their imports and exports.

import type { Access } from "../decode/accesses.js";
import { ExportKind } from "../decode/outline.js";
import type { Program } from "../decode/program.js";
import type { Toolchain } from "./quirks.js";

const STACK_END = "emscripten_stack_get_end";
const MINIFIED_MODULE = "a";
/** AddressSanitizer keeps its shadow below the data, so that starts at least this high. */
const SANITIZED_DATA_START = 1 << 20;

export const emscripten: Toolchain = (program) => ({
  refusals: hasAddressSanitizer(program)
    ? ["it was built with -fsanitize=address, and AddressSanitizer already checks it"]
    : [],
  growers: program.importsNamed(/^_?emscripten_resize_heap$/),
  exits: program.importsNamed(/^_?emscripten_(?:force_exit|exit_with_live_runtime)$/),
  startUps: [
    ...program.functionsKnownAs(
      /^_*embind_(?:initialize_bindings|register_native_and_builtin_types)$/,
    ),
    ...minifiedConstructors(program),
  ],
  accessors: safeHeapAccessors(program),
  stackEndExports: program.outline.exported(STACK_END, ExportKind.function) ? [STACK_END] : [],
});

/** `__wasm_call_ctors` is the first function to be exported. */
function minifiedConstructors({ outline }: Program): number[] {
  if (!outline.imports.some(({ module }) => module === MINIFIED_MODULE)) return [];
  const first = outline.exports.find(({ kind }) => kind === ExportKind.function);
  return first && outline.hasShape(first.index, 0, 0) ? [first.index] : [];
}

/** `-sSAFE_HEAP` makes each access a call. */
function safeHeapAccessors(program: Program): [number, Access][] {
  const { graph, survey, outline } = program;
  return program
    .importsNamed(/^segfault$/)
    .flatMap((each) => graph.callersOf(each))
    .flatMap((index): [number, Access][] => {
      const access = survey[index]!.lastAccess;
      const { params } = outline.signatureOf(index);
      if (!access || params.length !== 2 + access.operands.length) return [];
      return [[index, { ...access, operands: params.slice(1) }]];
    });
}

function hasAddressSanitizer({ outline: { data, segments } }: Program): boolean {
  if (!data || data.start < SANITIZED_DATA_START) return false;
  const text = new TextEncoder().encode("AddressSanitizer");
  return segments.some(({ bytes }) => {
    for (let at = -1; (at = bytes.indexOf(text[0]!, at + 1)) >= 0;)
      if (text.every((byte, nth) => bytes[at + nth] === byte)) return true;
    return false;
  });
}
