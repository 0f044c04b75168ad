// LLVM's linker, which C, C++, Rust and Zig all go through.

import { globalsNamed, type Toolchain } from "./quirks.js";

export const wasmLd: Toolchain = (program) => ({
  startUps: program.functionsKnownAs(/^(?:__wasm_call_ctors|_initialize)$/),
  stackPointers: globalsNamed(program, /^__stack_pointer$/),
  stackEnds: globalsNamed(program, /^__stack_low$/),
  memoryBases: globalsNamed(program, /^__memory_base$/),
});
