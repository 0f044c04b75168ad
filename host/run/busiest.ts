import type { CheckReport, Checker, ReportOptions } from "../check/model.js";

/** A snapshot is of one memory: that with the most findings, or else the most allocations. */
export function busiest(
  checkers: readonly Checker[],
  options: ReportOptions,
): { readonly checker: Checker; readonly report: CheckReport } | undefined {
  return checkers
    .map((checker) => ({ checker, report: checker.report(options), ...checker.profile() }))
    .sort(
      (a, b) => b.report.findings.length - a.report.findings.length || b.allocCount - a.allocCount,
    )[0];
}
