/** One comparison's result, as text. */
export function formatResult({ title, checksum, unit, timings, goals, figures, skipped }) {
  if (skipped) return `${title}\n  skipped: ${skipped}\n`;
  if (!timings) return `${title}\n  ${checksum ? `all agree on ${checksum}` : "ran"}\n`;
  const width = Math.max(...[...timings, ...figures].map(({ name }) => name.length));
  const row = (name, value, note) => `${name.padEnd(width)}  ${value.padStart(9)}${note}`;
  const lines = [
    ...timings.map(({ name, medianNs, spread }) =>
      row(name, formatTime(medianNs), ` a ${unit}  spread ${(spread * 100).toFixed(1)}%`),
    ),
    ...figures.map(({ name, value, unit, atMost, met }) =>
      row(name, `${round(value)} ${unit}`, verdict(`at most ${atMost} ${unit}`, met)),
    ),
    ...goals.map(formatGoal),
  ];
  return [title, ...lines.map((line) => `  ${line}`), ""].join("\n");
}

function formatGoal({ subject, baseline, faster, within, underMs, speedUp, met }) {
  if (underMs) return `${subject}${verdict(`under ${formatTime(underMs * 1e6)}`, met)}`;
  const comparison =
    faster || (!within && speedUp >= 1)
      ? `${speedUp.toFixed(1)}x as fast as ${baseline}`
      : `${(1 / speedUp).toFixed(2)}x the time of ${baseline}`;
  const goal = faster ? `at least ${faster}x` : `within ${within}x`;
  return `${subject}: ${comparison}${verdict(goal, met)}`;
}

function verdict(goal, met) {
  return met === undefined ? "" : `; goal ${goal}: ${met ? "met" : "MISSED"}`;
}

const round = (value) => Number(value.toPrecision(3));

export function formatTime(nanoseconds) {
  const units = ["ns", "µs", "ms", "s"];
  const step = Math.max(0, Math.min(3, Math.floor(Math.log10(nanoseconds) / 3)));
  return `${round(nanoseconds / 1000 ** step)} ${units[step]}`;
}
