// The builds of the C and C++ cases.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runEmcc } from "../../support/emcc.js";
import { outputOf } from "../../support/processes.js";
import { scratchDirectory } from "../../support/scratch.js";
import { tool } from "../../support/tools.js";
import { pathOf } from "./test-build.js";

/** What every compiler names in an optimised build. */
const NAMED_WHEN_OPTIMISED = ["parameter", "result_of_a_call", "global_pointer", "field_of_this"];

async function compile(compiler, file, flags) {
  const cwd = scratchDirectory();
  const common = ["-w", "-fno-exceptions", pathOf(file), "-o", "main.wasm"];
  if (compiler === "emcc") await runEmcc(cwd, [...flags, "--no-entry", ...common]);
  else {
    // The driver runs any wasm-opt on PATH after linking, unless it does not see the level.
    const hidden = flags.flatMap((flag) => (/^-O[^0]/.test(flag) ? ["-Xclang", flag] : flag));
    const target = ["--target=wasm32-wasi", "-mexec-model=reactor"];
    await outputOf([tool(compiler), ...target, ...hidden, ...common], { cwd });
  }
  return { bytes: readFileSync(join(cwd, "main.wasm")) };
}

export const buildOf = (compiler, file, flags) => ({
  name: `${file} by ${compiler} ${flags}`,
  needs: compiler,
  file,
  compile: () => compile(compiler, file, flags.split(" ")),
  named: flags.includes("-O0") ? undefined : NAMED_WHEN_OPTIMISED,
});
