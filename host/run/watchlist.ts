// The checkers of a process. Holding one keeps its memory alive, so a program that makes instances
// without end has only the newest of each module held; of the others, the results so far are kept.

import type {
  CheckReport,
  Checker,
  Coverage,
  Gap,
  HeapProfile,
  ReportOptions,
} from "../check/model.js";
import { mergeProfiles, mergeReports } from "./merge.js";

const HELD_PER_MODULE = 16;

export class Watchlist {
  private readonly held = new Map<string, Checker[]>();
  /** At most one of each: the sum of all that is no longer held. */
  private pastReports: CheckReport[] = [];
  private pastProfiles: HeapProfile[] = [];

  constructor(private readonly wantsProfile: boolean) {}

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
    if (checkers.push(checker) > HELD_PER_MODULE) this.release(name, checkers.shift()!);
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
    return mergeReports([
      ...this.pastReports,
      ...this.checkers.map((each) => each.report(options)),
    ]);
  }

  profile(): HeapProfile | undefined {
    if (!this.wantsProfile) return undefined;
    return mergeProfiles([...this.pastProfiles, ...this.checkers.map((each) => each.profile())]);
  }

  /** The instance may still be in use, so what it holds now is not taken for a leak. */
  private release(name: string, checker: Checker): void {
    const gap: Gap = {
      kinds: ["leak", "stack-leak"],
      reason: `${name}: only its last ${HELD_PER_MODULE} instances were kept until the end`,
    };
    const own = checker.modules.flatMap(({ unchecked }) => unchecked);
    this.keep({ ...checker.report({ leaks: false }), unchecked: [...own, gap] });
    if (this.wantsProfile)
      this.pastProfiles = [mergeProfiles([...this.pastProfiles, checker.profile()])!];
  }

  private keep(report: CheckReport): void {
    this.pastReports = [mergeReports([...this.pastReports, report])];
  }
}
