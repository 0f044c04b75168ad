// The builds of the C and C++ cases.

import { compileReactor } from "../compilers.js";
import { pathOf } from "./test-build.js";

/** What every compiler names in an optimised build. */
const NAMED_WHEN_OPTIMISED = ["parameter", "result_of_a_call", "global_pointer", "field_of_this"];

/** The cases include the corpus's header. Naming its folder makes it a part of the cache's key. */
const COMMON = ["-fno-exceptions", `-I${pathOf("../corpus")}`];

export const buildOf = (compiler, file, flags) => ({
  name: `${file} by ${compiler} ${flags}`,
  needs: compiler,
  file,
  compile: async () => ({
    bytes: await compileReactor(compiler, [...flags.split(" "), ...COMMON, pathOf(file)]),
  }),
  named: flags.includes("-O0") ? undefined : NAMED_WHEN_OPTIMISED,
});
