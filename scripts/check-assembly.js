// Type-checks `assembly/` with asc, in each configuration that selects different code. asc checks
// only what it compiles, so the generic parts are covered by the tests that instantiate them.

import asc from "assemblyscript/asc";

const CONFIGURATIONS = [[], ["--runtime", "minimal"], ["--disable", "simd"]];

for (const flags of CONFIGURATIONS) {
  const { error } = await asc.main(["--noEmit", ...flags], { stderr: process.stderr });
  if (error) process.exit(1);
}
