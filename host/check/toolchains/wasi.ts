// A WASI command's start and end.

import type { Toolchain } from "./quirks.js";

export const wasi: Toolchain = (program) => {
  const { graph } = program;
  // libc keeps `argv` for ever, in a local. An optimiser may put all of `main` in the same function.
  const keepers = program.importsNamed(/^args_get$/);
  const keepArguments = keepers
    .flatMap((each) => graph.callersOf(each))
    .flatMap((each) => [each, ...graph.callersOf(each)]);
  const endProgram = program.functionsNamed(/^_*(?:start(?:\.command_export)?|wasi_proc_exit)$/);
  return {
    exits: program.importsNamed(/^_?proc_exit$/),
    keepers,
    lastingAllocators: keepArguments,
    transparent: [...endProgram, ...keepArguments],
  };
};
