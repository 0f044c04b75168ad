// Every way in, pool and version of Vitest is in test/outside/vitest-check.test.js.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../register/run.js";
import { PRELUDE, SUITE, expectPlantedFailures, runVitest } from "./suite.js";

// An installed package is not put through Vite, and this linked one should not be either.
const INSTALLED = { server: { deps: { external: ["/dist/"] } } };
const ONE_THREAD = { ...INSTALLED, pool: "threads", isolate: false };
const SETUP = { setupFiles: ["linmem/vitest/check"] };

test("a fault fails its test each time, and a leak fails its file and names the test", () => {
  expectPlantedFailures(runVitest(project(SUITE), { ...ONE_THREAD, ...SETUP }));
});

test("a file that cannot be written fails its test file in one line, and hides no leak", () => {
  const cwd = project({
    "heap.wasm": SUITE["heap.wasm"],
    "a.test.js": `${PRELUDE}test("fine", () => heap.fine());`,
    "b.test.js": `${PRELUDE}test("leaks", () => heap.leak());`,
    "run.a.test.js.linmem": SUITE["heap.wasm"],
    "run.b.test.js.linmem": SUITE["heap.wasm"],
  });
  const env = { LINMEM_CHECK: "--snapshot run.linmem" };
  const { files, stderr } = runVitest(cwd, { ...INSTALLED, ...SETUP }, { env });
  expect(files.a.error).toMatch(
    /^cannot write .*run.a.test.js.linmem: it is a WebAssembly module$/,
  );
  expect(files.b.error).toMatch(/^leak: 24 bytes/);
  expect(stderr).toMatch(/linmem: cannot write .*run.b.test.js.linmem/);
  expect(stderr).not.toContain("dist/");
});

test("NODE_OPTIONS does the same, with options from LINMEM_CHECK", () => {
  const cwd = project({
    "heap.wasm": SUITE["heap.wasm"],
    "a.test.js": `${PRELUDE}heap.overflow();
      test("skips", ({ skip }) => { heap.free(1 << 17); skip(); });
      test("leaks", () => heap.leak());
      test("traps", () => heap.trap());`,
  });
  const LINMEM_CHECK = "--no-leaks --output report.json --write-suppressions known.txt";
  const env = { NODE_OPTIONS: "--import linmem/register", LINMEM_CHECK };
  expect(runVitest(cwd, { ...INSTALLED, pool: "forks" }, { env }).files.a).toEqual({
    error: expect.stringMatching(
      /^heap-overflow: .*\n {2}it happened outside any test[^]*\ninvalid-free: /,
    ),
    skips: "",
    leaks: "",
    traps: expect.stringMatching(/unreachable\n {4}at trap \(heap.wasm:0x/),
  });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  expect(JSON.parse(read("report.a.test.js.json")).findings).toHaveLength(2);
  expect(read("known.txt")).toMatch(/^heap-overflow at: heap.wasm:0x\w+ < a.test.js:2:\d+/m);
});
