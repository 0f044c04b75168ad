import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.js";

const bench = (...args) =>
  spawnSync(process.execPath, ["bench/run.js", ...args], { cwd: ROOT, encoding: "utf8" });

test("the contenders of every comparison agree", () => {
  const { status, stdout, stderr } = bench("--tiny", "--all", "--json");
  expect(status, stderr).toBe(0);
  const suites = new Set(JSON.parse(stdout).results.map(({ suite }) => `${suite}.js`));
  expect([...suites]).toEqual(readdirSync(join(ROOT, "bench/suites")));
}, 300_000);

test("a name that matches nothing is refused", () => {
  expect(bench("nonesuch")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no comparison matches "nonesuch"'),
  });
});
