// The end of a report. However much was found, it fits on a screen: what shares the reader's line
// is added up, and each list is capped.

import type { Line, Span } from "../lines.js";
import { count } from "../phrases.js";
import { ownFrame, placeOf, type FormatOptions } from "./format-frames.js";
import { INDENT, PREFIX, gapLines, row } from "./format-rows.js";
import { frameSpans } from "./format-stack.js";
import type { CheckReport, CodeFrame, Finding, Gap, LiveHeap } from "./model.js";

/** Of faults, and again of leaks. */
const SUMMARY_LINES = 10;
const HOLDER_LINES = 3;
const IN_FULL = { faults: 20, leaks: 10, perPlace: 3 };

/** Findings or sites that have the same line of the reader's. */
interface Group<T> {
  readonly frame: CodeFrame | undefined;
  readonly members: T[];
}

type Holder = LiveHeap["sites"][number];

/** Decides which findings are printed with their stacks: the first few, and few of any one place. */
export class Quota {
  readonly #perPlace = new Map<string, number>();
  readonly #taken = { faults: 0, leaks: 0 };

  constructor(private readonly options: FormatOptions) {}

  admits({ kind, stack }: Finding): boolean {
    const sort = kind === "leak" ? "leaks" : "faults";
    const place = `${kind} ${keyOf(ownFrame(stack, this.options))}`;
    const there = this.#perPlace.get(place) ?? 0;
    if (there >= IN_FULL.perPlace || this.#taken[sort] >= IN_FULL[sort]) return false;
    this.#perPlace.set(place, there + 1);
    this.#taken[sort]++;
    return true;
  }
}

/** The findings that a report prints in full. */
export function inFull(findings: readonly Finding[], options: FormatOptions): Finding[] {
  const quota = new Quota(options);
  return findings.filter((finding) => quota.admits(finding));
}

/** A run is called clean only if nothing went unchecked. */
export function summaryLines(report: CheckReport, options: FormatOptions): Line[] {
  return [
    [PREFIX, " ", ...verdict(report)],
    ...findingsLines(report.findings, options),
    ...doubtfulLines(report.possiblyLost ?? [], options),
    ...(report.live ? liveLines(report.live, options) : []),
    ...laterGaps(report).flatMap(gapLines),
  ];
}

/** A line for each kind of finding at each place. */
export function findingsLines(findings: readonly Finding[], options: FormatOptions): Line[] {
  const faults = [...new Set(findings.map(({ kind }) => kind))]
    .filter((kind) => kind !== "leak")
    .flatMap((kind) => byPlace(ofKind(findings, kind), options))
    .map(({ frame, members }): Line => {
      const times = sum(members, (each) => each.count);
      return [`  ${members[0]!.kind}`, ...at(frame, options), times > 1 ? ` (${times} times)` : ""];
    });
  const leaks = largestFirst(byPlace(ofKind(findings, "leak").map(asHolder), options)).map(
    ({ frame, members }): Line => {
      const stacks = members.length > 1 ? ` (${members.length} stacks)` : "";
      return [`  leak of ${count(bytesOf(members), "byte")}`, ...at(frame, options), stacks];
    },
  );
  const unprinted = findings.length - inFull(findings, options).length;
  const hint = `the stacks of ${count(unprinted, "finding")}; the JSON report has them all`;
  return [
    ...capped(faults, "faults"),
    ...capped(leaks, "leaks"),
    ...(unprinted > 0 ? row("not shown", [hint]) : []),
  ];
}

export function verdict(report: CheckReport): Line {
  return [outcome(report), report.suppressed > 0 ? `; ${report.suppressed} suppressed` : ""];
}

export function amount({ bytes, blocks }: Omit<Holder, "stack">): string {
  return `${count(bytes, "byte")} in ${count(blocks, "block")}`;
}

/** The gaps that come from how the run went. A module's own are in its header. */
export function laterGaps({ modules, unchecked }: CheckReport): Gap[] {
  const told = modules.flatMap(({ module, unchecked }) =>
    unchecked.flatMap(({ reason }) => [reason, `${module}: ${reason}`]),
  );
  return unchecked.filter(({ reason }) => !told.includes(reason));
}

function outcome({ findings, modules, unchecked, heapChecked }: CheckReport): Span {
  if (findings.length > 0) return ["red", count(findings.length, "finding")];
  if (heapChecked && unchecked.length === 0) return ["green", "no findings"];
  if (heapChecked) return ["yellow", "no findings in what was checked"];
  const missed = modules.filter(({ checked }) => !checked.includes("heap-overflow"));
  const isPartly = missed.length > 0 && missed.length < modules.length;
  const where = isPartly ? ` in ${missed.map(({ module }) => module).join(", ")}` : "";
  return ["yellow", `no findings, but the heap was not checked${where}`];
}

function doubtfulLines(leaks: readonly Finding[], options: FormatOptions): Line[] {
  if (leaks.length === 0) return [];
  const holders = leaks.map(asHolder);
  const total = count(bytesOf(holders), "byte");
  const text = `${total} possibly lost: only an interior or doubtful pointer holds them`;
  return [...row("doubtful", [text]), ...holderLines(holders, "", options)];
}

function liveLines(live: LiveHeap, options: FormatOptions): Line[] {
  // Only the largest sites are listed, and the others may share a place with them.
  const bound = bytesOf(live.sites) < live.bytes ? "at least " : "";
  return [...row("live", [amount(live)]), ...holderLines(live.sites, bound, options)];
}

function holderLines(holders: readonly Holder[], bound: string, options: FormatOptions): Line[] {
  return largestFirst(byPlace(holders, options))
    .slice(0, HOLDER_LINES)
    .map(({ frame, members }) => [
      `${INDENT}${bound}${count(bytesOf(members), "byte")}`,
      ...at(frame, options),
    ]);
}

function capped(lines: readonly Line[], what: string): Line[] {
  const others = lines.length - SUMMARY_LINES;
  const rest: Line[] = [[["dim", `  and ${what} at ${count(others, "more place")}`]]];
  return [...lines.slice(0, SUMMARY_LINES), ...(others > 0 ? rest : [])];
}

function byPlace<T extends Pick<Holder, "stack">>(
  items: readonly T[],
  options: FormatOptions,
): Group<T>[] {
  const groups = new Map<string, Group<T>>();
  for (const item of items) {
    const frame = ownFrame(item.stack, options);
    const group = groups.get(keyOf(frame)) ?? { frame, members: [] };
    groups.set(keyOf(frame), group);
    group.members.push(item);
  }
  return [...groups.values()];
}

/** With no line to tell them apart, a function's instructions are one place. */
function keyOf(frame: CodeFrame = {}): string {
  return frame.line === undefined ? `${frame.module} ${frame.function}` : placeOf(frame, {});
}

function at(frame: CodeFrame | undefined, options: FormatOptions): Line {
  return frame ? [" at ", ...frameSpans(frame, options)] : [" in JavaScript"];
}

function ofKind(findings: readonly Finding[], wanted: Finding["kind"]): Finding[] {
  return findings.filter(({ kind }) => kind === wanted);
}

function asHolder({ stack, size, indirectBytes = 0, count: blocks }: Finding): Holder {
  return { stack, bytes: size + indirectBytes, blocks };
}

function largestFirst(groups: Group<Holder>[]): Group<Holder>[] {
  return groups.sort((a, b) => bytesOf(b.members) - bytesOf(a.members));
}

function bytesOf(holders: readonly Holder[]): number {
  return sum(holders, ({ bytes }) => bytes);
}

function sum<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}
