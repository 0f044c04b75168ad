// Times the contenders of one comparison. They take turns, so that a change in the machine's speed
// falls on all of them alike, and in each round all must return the same checksum.

const USUAL = { warmUps: 10, rounds: 31 };
const TINY = { warmUps: 0, rounds: 2 };

/**
 * @typedef {object} Goal The subject is to be `faster` times as fast as the baseline, or to take
 *   `within` times as long, or to take less than `underMs`. With no limit, the ratio is only shown.
 * @property {string} subject
 * @property {string | string[]} [baseline] Of several, the fastest counts.
 * @property {number} [faster]
 * @property {number} [within]
 * @property {number} [underMs]
 * @property {string} [chart] Its label, if it is to be in the chart.
 *
 * @typedef {{ name: string, value: number, unit: string, atMost?: number }} Figure
 *
 * @typedef {object} Field
 * @property {number} [operations] How many a contender does in one run.
 * @property {Record<string, () => unknown>} [contenders] Each gives a checksum, or a promise of one.
 * @property {(name: string) => object} [details] A contender's frame times and peak memory.
 * @property {() => Figure[] | Promise<Figure[]>} [figures] What is measured after the timing.
 * @property {() => unknown} [close]
 *
 * @typedef {object} Comparison
 * @property {string} title
 * @property {string} [unit] What one operation is.
 * @property {Goal[]} [goals]
 * @property {string | false} [skip] Why it cannot run on this machine.
 * @property {{ warmUps: number, rounds: number }} [plan] In place of the usual numbers.
 * @property {boolean} [makesGarbage] Each run then ends by collecting the young generation, so that
 *   a contender pays for its own garbage and not for another's.
 * @property {(options: { tiny: boolean }) => Field | Promise<Field>} prepare
 */

/** @param {Comparison} comparison */
export async function measure(comparison, { tiny = false, now = () => performance.now() } = {}) {
  const { title, unit, goals = [], plan = USUAL, skip, makesGarbage } = comparison;
  if (skip) return { title, skipped: skip };
  const field = await comparison.prepare({ tiny });
  try {
    const tidy = () => makesGarbage && globalThis.gc({ type: "minor" });
    const { checksum, timings } = await race(field, tiny ? TINY : plan, now, tidy);
    const figures = (await field.figures?.()) ?? [];
    const verdicts = goals.map((goal) => judge(goal, timings));
    if (tiny) return { title, checksum };
    return { title, checksum, unit, timings, goals: verdicts, figures: figures.map(judgeFigure) };
  } finally {
    await field.close?.();
  }
}

async function race({ operations = 1, contenders = {}, details }, { warmUps, rounds }, now, tidy) {
  const names = Object.keys(contenders);
  const samples = new Map(names.map((name) => [name, []]));
  let first;
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const name of rotate(names, round)) {
      const start = now();
      let checksum = contenders[name]();
      if (checksum instanceof Promise) checksum = await checksum;
      tidy();
      const nanoseconds = ((now() - start) * 1e6) / operations;
      if (name === names[round % names.length]) first = { name, checksum };
      checkAgreement(first, { name, checksum });
      if (round >= warmUps) samples.get(name).push(nanoseconds);
    }
  }
  return {
    checksum: first && String(first.checksum),
    timings: names.map((name) => ({ name, ...summarise(samples.get(name)), ...details?.(name) })),
  };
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

export function quantile(samples, fraction) {
  return samples.toSorted((a, b) => a - b)[Math.round(fraction * (samples.length - 1))];
}

/** The spread is the interquartile range, as a fraction of the median. */
function summarise(samples) {
  const medianNs = quantile(samples, 0.5);
  return { medianNs, spread: (quantile(samples, 0.75) - quantile(samples, 0.25)) / medianNs };
}

function judge(goal, timings) {
  const median = (wanted) => {
    const timing = timings.find(({ name }) => name === wanted);
    if (!timing) throw new Error(`a goal names "${wanted}", which is not a contender`);
    return timing.medianNs;
  };
  const time = median(goal.subject);
  if (goal.underMs) return { ...goal, met: time < goal.underMs * 1e6 };
  const [baseline] = [goal.baseline].flat().sort((a, b) => median(a) - median(b));
  const speedUp = median(baseline) / time;
  const verdict = { ...goal, baseline, speedUp };
  if (goal.faster) return { ...verdict, met: speedUp >= goal.faster };
  return goal.within ? { ...verdict, met: 1 / speedUp <= goal.within } : verdict;
}

function judgeFigure(figure) {
  return figure.atMost === undefined ? figure : { ...figure, met: figure.value <= figure.atMost };
}
