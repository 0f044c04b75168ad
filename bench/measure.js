// Times the contenders of one comparison. They take turns, so that a change in the machine's speed
// falls on all of them alike, and every run must return the same checksum.

const FULL = { warmUps: 10, rounds: 31 };
const TINY = { warmUps: 0, rounds: 2 };

/**
 * @typedef {object} Suite
 * @property {string} title
 * @property {string} unit What one operation is.
 * @property {{ subject: string, baseline: string, faster?: number, within?: number }} goal
 *   The subject is to be `faster` times as fast as the baseline, or to take `within` times as long.
 * @property {(options: { tiny: boolean }) => Promise<{ operations: number, contenders: Record<string, () => number | bigint> }>} prepare
 */

/** @param {Suite} suite */
export async function measure(suite, { tiny = false, now = () => performance.now() } = {}) {
  const { operations, contenders } = await suite.prepare({ tiny });
  const { warmUps, rounds } = tiny ? TINY : FULL;
  const names = Object.keys(contenders);
  const samples = new Map(names.map((name) => [name, []]));
  let first;

  for (let round = 0; round < warmUps + rounds; round++) {
    for (const name of rotate(names, round)) {
      const start = now();
      const checksum = contenders[name]();
      const nanoseconds = ((now() - start) * 1e6) / operations;
      first ??= { name, checksum };
      checkAgreement(first, { name, checksum });
      if (round >= warmUps) samples.get(name).push(nanoseconds);
    }
  }

  const result = { title: suite.title, checksum: String(first.checksum) };
  if (tiny) return result;
  const timings = names.map((name) => ({ name, ...summarise(samples.get(name)) }));
  return { ...result, unit: suite.unit, timings, goal: judge(suite.goal, timings) };
}

function rotate(items, by) {
  return items.map((_, index) => items[(index + by) % items.length]);
}

function checkAgreement(first, { name, checksum }) {
  if (checksum === undefined) throw new Error(`${name} returned no checksum`);
  if (checksum === first.checksum) return;
  throw new Error(
    `checksums differ: ${first.name} gave ${first.checksum}, ${name} gave ${checksum}`,
  );
}

/** The spread is the interquartile range, as a fraction of the median. */
function summarise(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const quantile = (fraction) => sorted[Math.round(fraction * (sorted.length - 1))];
  return { medianNs: quantile(0.5), spread: (quantile(0.75) - quantile(0.25)) / quantile(0.5) };
}

function judge(goal, timings) {
  const median = (wanted) => timings.find(({ name }) => name === wanted).medianNs;
  const relativeTime = median(goal.subject) / median(goal.baseline);
  return goal.faster
    ? { ...goal, ratio: 1 / relativeTime, met: 1 / relativeTime >= goal.faster }
    : { ...goal, ratio: relativeTime, met: relativeTime <= goal.within };
}
