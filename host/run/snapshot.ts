// `--snapshot`: saves a checked memory as its run ends.

import type { CheckReport, Checker, ReportOptions } from "../check/model.js";
import { writing } from "../shell/files.js";
import { saveSnapshot, takeSnapshot } from "../snapshot/node.js";
import { busiest } from "./busiest.js";

export function writeSnapshot(path: string, checker: Checker, report: CheckReport): void {
  const snapshot = takeSnapshot(checker, { report });
  writing(path, () => saveSnapshot(path, snapshot));
}

/** Returns what there is to say about the choice of memory. */
export function saveBusiest(
  path: string,
  checkers: readonly Checker[],
  options: ReportOptions,
): string | undefined {
  const first = busiest(checkers, options);
  if (!first) return "no snapshot was saved: nothing was checked";
  writeSnapshot(path, first.checker, first.report);
  if (checkers.length === 1) return undefined;
  return `the snapshot is of ${first.report.modules[0]!.module}, of ${checkers.length} memories`;
}
