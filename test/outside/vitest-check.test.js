// A suite is checked in the same way however that is asked for, in each pool and version of Vitest.

import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { blocksOf } from "../docs/markdown.js";
import { isShown } from "../docs/run-examples.js";
import { project } from "../register/run.js";
import { compileC } from "../support/clang.js";
import { installedProject, userEnvironment } from "../support/packed.js";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { PRELUDE, SUITE, expectPlantedFailures, runVitest } from "../vitest/suite.js";
import { installed } from "./installed.js";

const SETUP = { setupFiles: ["linmem/vitest/check"] };
const IMPORT = { env: { NODE_OPTIONS: "--import linmem/register" } };
const WAYS = {
  "the setup file": [SETUP],
  "linmem/register as a setup file": [{ setupFiles: ["linmem/register"] }],
  NODE_OPTIONS: [{}, IMPORT],
};

let cwd;
beforeAll(() => void (cwd = installedProject(SUITE)));

const VERSIONS = [
  ["Vitest 4", join(ROOT, "node_modules/vitest"), process.execPath],
  ["Vitest 5", installed("vitest"), tool("node24")],
].filter(([, , node]) => node);

describe.each(VERSIONS)("%s", (_, vitest, node) => {
  const run = (config, options) => runVitest(cwd, config, { node, ...options });
  beforeAll(() => {
    rmSync(join(cwd, "node_modules/vitest"), { force: true });
    symlinkSync(vitest, join(cwd, "node_modules/vitest"));
  });

  describe.each(Object.entries(WAYS))("with %s", (_, [config, options]) => {
    test.each([{ pool: "forks" }, { pool: "threads" }, { pool: "forks", isolate: false }])(
      "fails what was planted, in %j",
      (pool) => expectPlantedFailures(run({ ...config, ...pool }, options)),
    );
  });

  test("with node --import", () => {
    expectPlantedFailures(run({}, { nodeFlags: ["--import", "linmem/register"] }));
  });

  test("asked for twice, it reports once", () => {
    const result = run(SETUP, IMPORT);
    expectPlantedFailures(result);
    expect(result.stderr.match(/^linmem: clean.test.js/gm)).toHaveLength(1);
  });

  test("passes with the suppressions that it wrote, in the other pool too", () => {
    rmSync(join(cwd, "known.txt"), { force: true });
    run({ ...SETUP, maxWorkers: 3 }, { env: { LINMEM_CHECK: "--write-suppressions known.txt" } });
    const env = { LINMEM_CHECK: "--suppressions known.txt" };
    const { status, stderr } = run({ ...SETUP, pool: "threads" }, { env });
    expect(status, stderr).toBe(0);
  });

  test("a fault among concurrent tests fails those that were running, and says so", () => {
    writeFileSync(
      join(cwd, "together.js"),
      `${PRELUDE}test.concurrent("guilty", async () => { await null; heap.overflow(); });
      test.concurrent("beside it", () => new Promise((resolve) => setTimeout(resolve, 50)));
      test("later", () => {});`,
    );
    expect(run({ ...SETUP, include: ["together.js"] }).files["together.js"]).toMatchObject({
      error: "",
      guilty: expect.stringContaining("another test ran at the same time"),
      later: "",
    });
  });

  test("a wrong option fails each file, and names the variable", () => {
    const { status, files } = run(SETUP, { env: { LINMEM_CHECK: "--leeks" } });
    expect(files.clean.error).toContain("LINMEM_CHECK: unknown option '--leeks'");
    expect(status).toBe(1);
  });
});

test.skipIf(!tool("clang"))("the manual's suite fails as it shows", () => {
  const blocks = blocksOf(readFileSync(join(ROOT, "docs/check-tests.md"), "utf8"));
  const files = Object.fromEntries(
    blocks.flatMap(({ file, code }) => (file ? [[file, code]] : [])),
  );
  const cwd = project({ ...files, "notes.wasm": compileC(files["notes.c"], ["-g"]) });
  const options = { cwd, encoding: "utf8", env: userEnvironment() };
  const { stderr } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run"],
    options,
  );
  const shown = blocks.find(({ language }) => language === "text").code;
  expect(isShown(stderr, shown.split("\n")), stderr).toBe(true);
});
