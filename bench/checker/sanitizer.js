// The peer: one C program under linmem's checker, and rebuilt with Emscripten's AddressSanitizer.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { check } from "linmem/check";
import { emcc } from "../../test/support/emcc.js";
import { tool } from "../../test/support/tools.js";
import { findingsOf } from "./findings.js";

const SOURCE = fileURLToPath(new URL("words.c", import.meta.url));
const RELEASE = ["-O2", "--no-entry", "-sEXPORTED_FUNCTIONS=_run", "-sALLOW_MEMORY_GROWTH"];

const WITH_STACKS = "AddressSanitizer";
const WITHOUT_STACKS = "AddressSanitizer, recording no stacks";

/** @type {import("../measure.js").Comparison} */
export const againstSanitizer = {
  title: "A C program by emcc -O2: counting, sorting and comparing 200,000 words",
  unit: "run",
  skip: !tool("emcc") && "Emscripten's emcc was not found; put it on PATH or set LINMEM_EMCC",
  plan: { warmUps: 3, rounds: 9 },
  goals: [
    { subject: "full check", baseline: "plain" },
    { subject: "full check", baseline: WITH_STACKS },
    { subject: "full check", baseline: WITHOUT_STACKS },
  ],
  async prepare({ tiny }) {
    const words = tiny ? 100 : 200_000;
    const [release, sanitized] = await Promise.all([build([]), build(["-fsanitize=address"])]);
    let checker;
    const instantiateWasm = (imports, start) =>
      check(release.bytes, imports).then((checked) => {
        checker = checked.checker;
        start(checked.instance);
      });
    const modules = {
      plain: await release.load(),
      "full check": await release.load({ instantiateWasm }),
      [WITH_STACKS]: await sanitized.load(),
      [WITHOUT_STACKS]: await sanitized.load({ ASAN_OPTIONS: "malloc_context_size=0" }),
    };
    return {
      contenders: Object.fromEntries(
        Object.entries(modules).map(([name, module]) => [name, () => module._run(words)]),
      ),
      figures: () => [findingsOf(checker)],
    };
  },
};

async function build(flags) {
  const directory = mkdtempSync(join(tmpdir(), "linmem-"));
  try {
    await emcc(directory, SOURCE, [...RELEASE, ...flags]);
    const bytes = readFileSync(join(directory, "main.wasm"));
    const factory = createRequire(import.meta.url)(join(directory, "main.js"));
    return { bytes, load: (settings) => factory({ wasmBinary: bytes, ...settings }) };
  } finally {
    rmSync(directory, { recursive: true });
  }
}
