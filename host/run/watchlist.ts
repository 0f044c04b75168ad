// The checkers of a thread. Holding one keeps its memory alive, so a program that makes instances
// without end has only the newest of each module held; of the others, the results so far are kept.

import type { CheckReport, Checker, Coverage, Finding, Gap } from "../check/model.js";
import type { HeapProfile, ReportOptions } from "../check/model.js";
import { findingKey, mergeProfiles, mergeReports } from "./merge.js";

/** How many instances of one module are held. */
export interface Capacity {
  readonly least: number;
  /** As long as their memories are small. */
  readonly most: number;
}

const SMALL_MEMORIES = 1 << 30;

export class Watchlist {
  private readonly held = new Map<string, Checker[]>();
  /** Every fault that was heard of, counted once for each instance that had it. */
  private readonly heard = new Map<string, Finding>();
  /** The modules that have had an instance released. */
  private readonly crowded = new Set<string>();
  /** At most one of each: the sum of all that is no longer held. */
  private pastReports: CheckReport[] = [];
  private pastProfiles: HeapProfile[] = [];

  constructor(
    private readonly wantsProfile: boolean,
    private readonly capacity: Capacity,
  ) {}

  get checkers(): Checker[] {
    return [...this.held.values()].flat();
  }

  get isEmpty(): boolean {
    return this.held.size === 0 && this.pastReports.length === 0;
  }

  /** A side module brings a checker that is already here. */
  add(name: string, checker: Checker): void {
    if (this.checkers.includes(checker)) return;
    const checkers = this.held.get(name) ?? [];
    this.held.set(name, checkers);
    checkers.push(checker);
    if (!this.hasRoomFor(checkers)) this.release(name, checkers.shift()!);
  }

  /** Returns whether it is the first of its kind and stack. */
  addFinding(finding: Finding): boolean {
    const key = findingKey(finding);
    const first = this.heard.get(key);
    this.heard.set(key, { ...(first ?? finding), count: (first?.count ?? 0) + 1 });
    return !first;
  }

  addUnchecked(coverage: Coverage): void {
    const { module, unchecked } = coverage;
    this.keep({
      findings: [],
      suppressed: 0,
      modules: [coverage],
      unchecked: unchecked.map(({ kinds, reason }) => ({ kinds, reason: `${module}: ${reason}` })),
      heapChecked: false,
    });
  }

  report(options: ReportOptions): CheckReport {
    const report = mergeReports([
      ...this.pastReports,
      ...this.checkers.map((each) => each.report(options)),
    ]);
    // An instance that is no longer held may have gone wrong since.
    const findings = new Map(this.heard);
    for (const finding of report.findings) {
      const key = findingKey(finding);
      const count = Math.max(finding.count, findings.get(key)?.count ?? 0);
      findings.set(key, { ...finding, count });
    }
    const gaps = [...this.crowded].map((name): Gap => ({
      kinds: ["leak", "stack-leak"],
      reason: `${name}: only its last ${this.held.get(name)!.length} instances were kept until the end`,
    }));
    return {
      ...report,
      findings: [...findings.values()],
      unchecked: [...report.unchecked, ...gaps],
    };
  }

  profile(): HeapProfile | undefined {
    if (!this.wantsProfile) return undefined;
    return mergeProfiles([...this.pastProfiles, ...this.checkers.map((each) => each.profile())]);
  }

  private hasRoomFor(checkers: readonly Checker[]): boolean {
    if (checkers.length <= this.capacity.least) return true;
    const bytes = checkers.reduce((sum, { memory }) => sum + memory.buffer.byteLength, 0);
    return checkers.length <= this.capacity.most && bytes <= SMALL_MEMORIES;
  }

  /** The instance may still be in use, so what it holds now is neither a leak nor live at the end. */
  private release(name: string, checker: Checker): void {
    const unchecked = checker.modules.flatMap((coverage) => coverage.unchecked);
    this.keep({ ...checker.report({ leaks: false }), unchecked, live: undefined });
    this.crowded.add(name);
    if (this.wantsProfile)
      this.pastProfiles = [mergeProfiles([...this.pastProfiles, checker.profile()])!];
  }

  private keep(report: CheckReport): void {
    this.pastReports = [mergeReports([...this.pastReports, report])];
  }
}
