// The ways in which a program is compiled. Each leaves `main.wasm` beside `main.c`.

import { delimiter, join } from "node:path";
import { runCompiler } from "../../support/compiler.js";
import { emcc } from "../../support/emcc.js";
import { ROOT } from "../../support/scratch.js";

const WITH_WASM_OPT = { PATH: [join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter) };

/** An allocation that fails returns null, and the process is left to the runner. */
const EMCC_SETTINGS = [
  "-w",
  "-sABORTING_MALLOC=0",
  "-sNODEJS_CATCH_EXIT=0",
  "-sNODEJS_CATCH_REJECTION=0",
];

/** The driver runs any wasm-opt on PATH if it sees a level when it links. */
export function byClang(compiler, flags, { wasmOpt = false } = {}) {
  const clang = (cwd, args) =>
    runCompiler(compiler, ["--target=wasm32-wasi", "-w", ...args], { cwd, env: WITH_WASM_OPT });
  const all = flags.split(" ");
  return {
    name: `${compiler} ${flags}${wasmOpt ? " and wasm-opt" : ""}`,
    needs: compiler,
    async compile(cwd) {
      if (wasmOpt) return clang(cwd, [...all, "main.c", "-o", "main.wasm"]);
      await clang(cwd, [...all, "-c", "main.c", "-o", "main.o"]);
      const linking = all.filter((flag) => !flag.startsWith("-O"));
      return clang(cwd, [...linking, "main.o", "-o", "main.wasm"]);
    },
  };
}

/** From -O2 it runs wasm-opt, and from -O3 it minifies the exports too. */
export function byEmcc(compiler, flags) {
  return {
    name: `${compiler} ${flags}`,
    needs: compiler,
    compile: (cwd) => emcc(cwd, "main.c", [...flags.split(" "), ...EMCC_SETTINGS], compiler),
  };
}
