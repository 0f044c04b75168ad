// Published release builds, loaded by their own unchanged JavaScript, and checked with no options.

import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";
import { outputOf } from "../support/processes.js";
import { NODES } from "./installed.js";
import { leaksAtMarkedLine, outline, runChecked } from "./run-checked.js";

/**
 * `prints` is part of the workload's output. `forgotten` is how many objects its marked line makes,
 * where that is more than one.
 */
const WORKLOADS = [
  { name: "sql", prints: /^9 195 36959.25 297 1929\nok$/m },
  { name: "web-tree-sitter", prints: /^35507 nodes/, forgotten: 5 },
  { name: "quickjs-emscripten", prints: /^505 words/ },
  { name: "vscode-oniguruma", prints: /^keyword 925$/m },
  { name: "manifold-3d", prints: /^frame 1032 triangles, genus 5/ },
  { name: "yoga-layout", prints: /^1280 2464 /m },
  { name: "tiktoken", prints: /^2 tokens: 31373 995 true/ },
  { name: "resvg-wasm", prints: /^300 by 300, 67135 bytes/ },
  { name: "pglite", prints: /^żółć 6 389 72876.50 777$/m },
  { name: "assemblyscript", prints: /^702 words/, forgotten: 5000 },
];

describe.concurrent.each(WORKLOADS)("$name", ({ name, prints, forgotten = 1 }) => {
  const script = fileURLToPath(new URL(`workloads/${name}.js`, import.meta.url));
  let plain;
  const plainOutput = () => (plain ??= outputOf([process.execPath, script]));

  describe.each(Object.entries(NODES))("on %s", (_, node) => {
    test("gives the same results, with its heap checked and no finding", async ({ expect }) => {
      const { status, stdout, report } = await runChecked(node, script);
      expect(stdout).toMatch(prints);
      expect(stdout).toBe(await plainOutput());
      expect(report.heapChecked, JSON.stringify(report.unchecked)).toBe(true);
      expect(report.unchecked.flatMap(({ kinds }) => kinds)).not.toContain("leak");
      expect(outline(report.findings)).toEqual([]);
      expect(status).toBe(0);
    });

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
