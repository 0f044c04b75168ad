/** One comparison's result, as text. */
export function formatResult({ title, checksum, unit, timings, goals, figures, skipped }) {
  if (skipped) return `${title}\n  skipped: ${skipped}\n`;
  if (!timings) return `${title}\n  ${checksum ? `all agree on ${checksum}` : "ran"}\n`;
  const width = Math.max(...[...timings, ...figures].map(({ name }) => name.length));
  const row = (name, value, note) => `${name.padEnd(width)}  ${value.padStart(9)}${note}`;
  const lines = [
    ...timings.map((timing) =>
      row(timing.name, formatTime(timing.medianNs), `/${unit}${notesOn(timing)}`),
    ),
    ...figures.map(({ name, value, unit, atMost, met }) =>
      row(name, `${round(value)} ${unit}`, verdict(`at most ${atMost} ${unit}`, met)),
    ),
    ...goals.map(formatGoal),
  ];
  return [title, ...lines.map((line) => `  ${line}`), ""].join("\n");
}

function notesOn({ spread, frame99Ns, worstFrameNs, peakBytes }) {
  const column = (name, value) => `  ${name} ${value.padStart(8)}`;
  let notes = `  spread ${(spread * 100).toFixed(1).padStart(4)}%`;
  if (frame99Ns)
    notes += column("frame p99", formatTime(frame99Ns)) + column("worst", formatTime(worstFrameNs));
  return peakBytes ? notes + column("peak", `${round(peakBytes / 2 ** 20)} MiB`) : notes;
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
