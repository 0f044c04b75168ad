// One report and one profile for all the memories of a process.

import type { CheckReport, CodeFrame, Finding, HeapProfile, LiveHeap } from "../check/model.js";
import { count } from "../phrases.js";

const LISTED_SITES = 10;

/** Findings with one key are the same fault, in whichever instance of a module. */
export function findingKey({ kind, stack }: Finding): string {
  return `${kind} ${stackKey(stack)}`;
}

export function mergeReports(reports: readonly CheckReport[]): CheckReport {
  const doubtful = reports.flatMap(({ possiblyLost }) => possiblyLost ?? []);
  const heaps = reports.flatMap(({ live }) => live ?? []);
  return {
    findings: fold(
      reports.flatMap(({ findings }) => findings),
      findingKey,
      addFinding,
    ),
    suppressed: reports.reduce((sum, { suppressed }) => sum + suppressed, 0),
    modules: distinct(reports.flatMap(({ modules }) => modules)),
    unchecked: distinct(reports.flatMap(({ unchecked }) => unchecked)),
    heapChecked: reports.length > 0 && reports.every(({ heapChecked }) => heapChecked),
    ...(reports.some(({ possiblyLost }) => possiblyLost) && {
      possiblyLost: fold(doubtful, findingKey, addFinding),
    }),
    ...(heaps.length > 0 && { live: mergeLive(heaps) }),
  };
}

/** Every figure is the sum of the memories' figures, the peaks too. */
export function mergeProfiles(profiles: readonly HeapProfile[]): HeapProfile | undefined {
  if (profiles.length === 0) return undefined;
  const sites = fold(
    profiles.flatMap((profile) => profile.sites),
    ({ stack }) => stackKey(stack),
    addNumbers,
  );
  return { ...profiles.reduce(addNumbers), sites: sites.sort((a, b) => b.peakBytes - a.peakBytes) };
}

function mergeLive(heaps: readonly LiveHeap[]): LiveHeap {
  const sites = fold(
    heaps.flatMap((heap) => heap.sites),
    ({ stack }) => stackKey(stack),
    addNumbers,
  );
  sites.sort((a, b) => b.bytes - a.bytes);
  return { ...heaps.reduce(addNumbers), sites: sites.slice(0, LISTED_SITES) };
}

function addFinding(first: Finding, other: Finding): Finding {
  if (first.kind !== "leak") return { ...first, count: first.count + other.count };
  const [size, blocks] = [first.size + other.size, first.count + other.count];
  return {
    ...first,
    message: `${count(size, "byte")} in ${count(blocks, "block")}, in more than one instance`,
    size,
    count: blocks,
    indirectBytes: (first.indirectBytes ?? 0) + (other.indirectBytes ?? 0),
  };
}

export function stackKey(stack: readonly CodeFrame[]): string {
  return JSON.stringify(stack);
}

function addNumbers<T extends object>(first: T, other: T): T {
  const sums = Object.entries(first).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === "number" ? value + (other[key as keyof T] as number) : value,
  ]);
  return Object.fromEntries(sums) as T;
}

function distinct<T>(items: readonly T[]): T[] {
  return fold(items, JSON.stringify, (first) => first);
}

function fold<T>(items: readonly T[], keyOf: (item: T) => string, add: (a: T, b: T) => T): T[] {
  const folded = new Map<string, T>();
  for (const item of items) {
    const key = keyOf(item);
    const earlier = folded.get(key);
    folded.set(key, earlier === undefined ? item : add(earlier, item));
  }
  return [...folded.values()];
}
