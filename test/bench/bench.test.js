import { expect, test } from "vitest";
import { chartOf } from "../../bench/chart.js";
import { measure } from "../../bench/measure.js";
import { formatResult } from "../../bench/report.js";

const suiteOf = (contenders, goal) => ({
  title: "Planted",
  unit: "step",
  goals: goal && [goal],
  prepare: () => ({ operations: 1e6, contenders }),
});

test("a wrong or missing checksum stops the run", async () => {
  await expect(measure(suiteOf({ a: () => 1, b: () => 2 }))).rejects.toThrow("a gave 1, b gave 2");
  await expect(measure(suiteOf({ a() {}, b() {} }))).rejects.toThrow("a returned no checksum");
});

test.each([
  [
    { subject: "quick", baseline: "slow", faster: 4 },
    "4.0x as fast as slow; goal at least 4x: met",
  ],
  [{ subject: "quick", baseline: "slow", faster: 5 }, "goal at least 5x: MISSED"],
  [
    { subject: "slow", baseline: "quick", within: 4 },
    "4.00x the time of quick; goal within 4x: met",
  ],
  [{ subject: "slow", baseline: "quick", within: 3 }, "goal within 3x: MISSED"],
  [{ subject: "slow", baseline: ["slow", "quick"] }, "slow: 4.00x the time of quick\n"],
  [{ subject: "slow", underMs: 1e-5 }, "goal under 10 ns: met"],
  [{ subject: "slow", underMs: 7e-6 }, "goal under 7 ns: MISSED"],
])("the goal %o is judged by the medians", async (goal, verdict) => {
  let clock = 0;
  const taking = (milliseconds) => () => {
    clock += milliseconds;
    return 1;
  };
  const result = await measure(suiteOf({ quick: taking(2), slow: taking(8) }, goal), {
    now: () => clock,
  });
  expect(formatResult(result)).toContain(verdict);
});

test("a figure is judged by its limit", async () => {
  const figures = () => [1, 3].map((value) => ({ name: "size", value, unit: "KB", atMost: 2 }));
  const text = formatResult(await measure({ title: "Sizes", prepare: () => ({ figures }) }));
  expect(text).toMatch(/1 KB; goal at most 2 KB: met\n.*3 KB; goal at most 2 KB: MISSED/);
});

test("a checksum may change from round to round, but not within one", async () => {
  const counter = (step) => {
    let total = 0;
    return () => (total += step);
  };
  await expect(measure(suiteOf({ a: counter(1), b: counter(1) }))).resolves.toBeDefined();
  let calls = 0;
  const drifting = () => (++calls < 20 ? 1 : 2);
  await expect(measure(suiteOf({ a: () => 1, b: drifting }))).rejects.toThrow("checksums differ");
});

test("the chart has a bar for each labelled ratio, and marks a loss", () => {
  const goals = [
    { chart: "Quick", speedUp: 10, faster: 5, met: true },
    { chart: "Slow", speedUp: 0.5, within: 1.5, met: false },
    { speedUp: 3 },
  ];
  const bars = [
    ...chartOf([{ goals }, { skipped: "" }]).matchAll(
      />(\w+)<\/text><rect class="(\w+)" x="(\d+)"/g,
    ),
  ];
  expect(bars.map(([, label, kind]) => `${label} ${kind}`)).toEqual([
    "Quick faster",
    "Slow slower",
  ]);
  expect(Number(bars[1][3])).toBeLessThan(Number(bars[0][3]));
});
