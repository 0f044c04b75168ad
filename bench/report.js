/** One comparison's result, as text. */
export function formatResult({ title, checksum, unit, timings, goal }) {
  if (!timings) return `${title}\n  all agree on checksum ${checksum}\n`;
  const width = Math.max(...timings.map(({ name }) => name.length));
  const rows = timings.map(
    ({ name, medianNs, spread }) =>
      `  ${name.padEnd(width)}  ${formatTime(medianNs).padStart(9)} a ${unit}  spread ${(spread * 100).toFixed(1)}%`,
  );
  return [title, ...rows, `  ${formatGoal(goal)}`, ""].join("\n");
}

function formatGoal({ subject, baseline, faster, within, ratio, met }) {
  const comparison = faster
    ? `${ratio.toFixed(1)}x as fast as ${baseline}; goal at least ${faster}x`
    : `${ratio.toFixed(2)}x the time of ${baseline}; goal within ${within}x`;
  return `${subject}: ${comparison}: ${met ? "met" : "MISSED"}`;
}

function formatTime(nanoseconds) {
  const [scale, unit] =
    nanoseconds < 1e3 ? [1, "ns"] : nanoseconds < 1e6 ? [1e3, "µs"] : [1e6, "ms"];
  return `${Number((nanoseconds / scale).toPrecision(3))} ${unit}`;
}
