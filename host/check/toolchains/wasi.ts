// A WASI command's start and end.

import type { Toolchain } from "./quirks.js";

export const wasi: Toolchain = (program) => {
  const { graph } = program;
  // libc keeps `argv` for ever, in a local.
  const keepArguments = program
    .importsNamed(/^args_get$/)
    .flatMap((each) => graph.callersOf(each))
    .flatMap((each) => [each, ...graph.callersOf(each)]);
  const endProgram = program.functionsNamed(/^_*(?:start(?:\.command_export)?|wasi_proc_exit)$/);
  return {
    exits: program.importsNamed(/^_?proc_exit$/),
    lastingAllocators: keepArguments,
    transparent: [...endProgram, ...keepArguments],
  };
};
