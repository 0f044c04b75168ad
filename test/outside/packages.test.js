// Published release builds, loaded by their own unchanged JavaScript, and checked with no options.

import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";
import { outputOf } from "../support/processes.js";
import { NODES } from "./installed.js";
import { leaksAtMarkedLine, outline, runChecked } from "./run-checked.js";

/**
 * @property prints Part of the workload's output.
 * @property forgotten How many objects its marked line makes; none if no block is the user's to free.
 * @property isOwn Whether a leak is the package's own, whatever its user does.
 * @property exits It calls exit under optimised functions, whose locals may hold blocks.
 */
const WORKLOADS = [
  { name: "sql", prints: /^9 195 36959.25 297 1929\nok$/m },
  { name: "web-tree-sitter", prints: /^35507 nodes/, forgotten: 5 },
  { name: "quickjs-emscripten", prints: /^505 words/ },
  {
    name: "vscode-oniguruma",
    prints: /^keyword 925$/m,
    // One buffer for all short strings, which a static field of OnigString holds.
    isOwn: ({ size, count }) => size === 10_000 && count === 1,
  },
  { name: "manifold-3d", prints: /^frame 1032 triangles, genus 5/ },
  { name: "yoga-layout", prints: /^1280 2464 /m },
  { name: "tiktoken", prints: /^2 tokens: 31373 995 true/ },
  { name: "resvg-wasm", prints: /^300 by 300, 67135 bytes/ },
  {
    name: "pglite",
    prints: /^żółć 6 389 72876.50 777$/m,
    forgotten: 0,
    // initdb is a command, and leaves a few strings for its exit to free.
    isOwn: ({ size, stack }) => size < 100 && stack.some(({ module }) => module === "initdb.wasm"),
    exits: true,
  },
  { name: "assemblyscript", prints: /^702 words/, forgotten: 5000 },
];

describe.concurrent.each(WORKLOADS)("$name", (workload) => {
  const { name, prints, forgotten = 1, isOwn = () => false, exits } = workload;
  const others = ({ findings }) => findings.filter((each) => each.kind !== "leak" || !isOwn(each));
  const script = fileURLToPath(new URL(`workloads/${name}.js`, import.meta.url));
  let plain;
  const plainOutput = () => (plain ??= outputOf([process.execPath, script]));

  describe.each(Object.entries(NODES))("on %s", (_, node) => {
    test("gives the same results, with its heap checked and no false finding", async ({
      expect,
    }) => {
      const { status, stdout, report } = await runChecked(node, script);
      expect(stdout).toMatch(prints);
      expect(stdout).toBe(await plainOutput());
      expect(report.heapChecked, JSON.stringify(report.unchecked)).toBe(true);
      if (!exits) expect(report.unchecked.flatMap(({ kinds }) => kinds)).not.toContain("leak");
      expect(outline(others(report))).toEqual([]);
      expect(status).toBe(workload.isOwn ? 1 : 0);
    });

    if (forgotten === 0) return;
    test("has a forgotten release reported at the line that allocated", async ({ expect }) => {
      const { status, stdout, report } = await runChecked(node, script, "forget");
      expect(stdout).toBe(await plainOutput());
      expect(outline(report.findings.filter(({ kind }) => kind !== "leak"))).toEqual([]);
      const counts = leaksAtMarkedLine(report, script).map(({ count }) => count);
      expect(counts, outline(report.findings).join("\n")).not.toEqual([]);
      if (forgotten > 1) expect(Math.max(...counts)).toBe(forgotten);
      expect(report.live.blocks).toBeGreaterThanOrEqual(forgotten);
      expect(status).toBe(1);
    });
  });
});
