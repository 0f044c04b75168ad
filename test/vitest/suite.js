// A small suite with planted faults, and a way to run it in a Vitest of its own.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { userEnvironment } from "../support/packed.js";
import { smallHeap } from "../support/small-heap.js";

export const PRELUDE = `import { readFileSync } from "node:fs"; \
import { afterEach, beforeAll, describe, expect, test } from "vitest"; \
const load = () => new WebAssembly.Instance(new WebAssembly.Module(readFileSync("heap.wasm"))).exports; \
const heap = load();
`;

export const SUITE = {
  "heap.wasm": smallHeap(),
  "faults.test.js": `${PRELUDE}const overflow = () => heap.overflow();
    test("before", () => expect(heap.fine()).toBe(42));
    for (const name of ["first", "again"]) test(name, () => overflow());
    test("after", () => heap.fine());
    describe("a hook", () => {
      afterEach(() => load().overflow());
      test("in teardown", () => {});
    });`,
  "leaks.test.js": `${PRELUDE}describe("trees", () => test("forgets", () => load().leak()));
    test("makes many more instances", () => { for (let i = 0; i < 20; i++) load().fine(); });`,
  "clean.test.js": `${PRELUDE}beforeAll(() => {
      const block = heap.malloc(8);
      return () => heap.free(block);
    });
    const withBlock = test.extend({
      block: async ({}, use) => { const block = heap.malloc(8); await use(block); heap.free(block); },
    });
    withBlock("frees late", ({ block }) => expect(block).not.toBe(0));`,
};

/** Returns the process's result, and `files`: for each, its `error` and each test's, or "". */
export function runVitest(cwd, config, { node = process.execPath, nodeFlags = [], env } = {}) {
  writeFileSync(
    join(cwd, "vitest.config.js"),
    `export default ${JSON.stringify({ cacheDir: ".cache", test: { maxWorkers: 1, ...config } })};`,
  );
  const reporters = ["--reporter=default", "--reporter=json", "--outputFile=results.json"];
  const args = [...nodeFlags, "node_modules/vitest/vitest.mjs", "run", ...reporters];
  const options = { cwd, encoding: "utf8", env: { ...userEnvironment(), ...env } };
  const result = spawnSync(node, args, options);
  const { testResults } = JSON.parse(readFileSync(join(cwd, "results.json"), "utf8"));
  const files = testResults.map(({ name, message, assertionResults }) => [
    name.replace(/^.*\/|\.test\.js$/g, ""),
    {
      error: message,
      ...Object.fromEntries(
        assertionResults.map((test) => [test.title, test.failureMessages.join()]),
      ),
    },
  ]);
  return { ...result, files: Object.fromEntries(files) };
}

/** What any way of checking `SUITE` must give. */
export function expectPlantedFailures({ status, files, stderr }) {
  const overflow = expect.stringContaining("heap-overflow: write of 4 bytes");
  expect(files, stderr).toEqual({
    faults: {
      error: "",
      before: "",
      first: overflow,
      again: overflow,
      after: "",
      "in teardown": overflow,
    },
    leaks: {
      error: expect.stringMatching(
        /^leak: 24 bytes.*\n {2}allocated in the test "trees > forgets"\n[^]*leaks.test.js:2:\d+\)?$/,
      ),
      forgets: "",
      "makes many more instances": "",
    },
    clean: { error: "", "frees late": "" },
  });
  expect(stderr).toMatch(/at overflow \(heap.wasm:0x\w+\)\n {4}at overflow \(faults.test.js:2:/);
  // Vitest's own modules and processes have nothing to say.
  expect(stderr.match(/^linmem: (?!\w+.test.js \(heap.wasm\): |heap-overflow|leak).*/gm)).toBe(
    null,
  );
  expect(status).toBe(1);
}
