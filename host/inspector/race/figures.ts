// What the frames of a race come to.

export interface Figures {
  readonly objectsPerSecond: number;
  readonly median: number;
  readonly percentile99: number;
  readonly worst: number;
}

export function figuresOf(milliseconds: readonly number[], objectsPerFrame: number): Figures {
  const sorted = Float64Array.from(milliseconds).sort();
  const at = (fraction: number): number => sorted[Math.round(fraction * (sorted.length - 1))]!;
  return {
    objectsPerSecond: throughputOf(milliseconds, objectsPerFrame),
    median: at(0.5),
    percentile99: at(0.99),
    worst: at(1),
  };
}

/** Infinite if the frames were all too quick for the browser's clock. */
export function throughputOf(milliseconds: readonly number[], objectsPerFrame: number): number {
  const total = milliseconds.reduce((sum, each) => sum + each, 0);
  return (milliseconds.length * objectsPerFrame * 1000) / total;
}

const threeDigits = (value: number): number => Number(value.toPrecision(3));

export function formatDuration(milliseconds: number): string {
  return milliseconds < 1
    ? `${threeDigits(milliseconds * 1000)} µs`
    : `${threeDigits(milliseconds)} ms`;
}

export function formatRate(perSecond: number): string {
  return Number.isFinite(perSecond) ? `${threeDigits(perSecond / 1e6)} M/s` : "–";
}
