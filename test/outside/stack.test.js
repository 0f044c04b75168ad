// The stack corpus by every compiler, beside native AddressSanitizer. It prints the scores.

import { afterAll, test } from "vitest";
import { ADDRESS_SANITIZER_MISSES } from "../check/stack/known.js";
import { formatScores, scoreAddressSanitizer } from "../check/stack/score.js";
import { expectScore, testCompiler } from "../check/stack/test-build.js";
import { EMSCRIPTENS } from "../support/emcc.js";
import { tool } from "../support/tools.js";

const scores = {};
afterAll(() => void process.stdout.write(`\n${formatScores(scores)}\n`));

for (const compiler of ["clang", "clang22", ...EMSCRIPTENS]) testCompiler(compiler, scores);

test.skipIf(!tool("asan"))(
  "AddressSanitizer passes every twin, and finds each fault but its known misses",
  async () => {
    scores.AddressSanitizer = await scoreAddressSanitizer();
    expectScore(scores.AddressSanitizer, ADDRESS_SANITIZER_MISSES);
  },
);
