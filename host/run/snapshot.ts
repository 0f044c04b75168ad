// `--snapshot`: saves a checked memory as its run ends.

import type { CheckReport, Checker, ReportOptions } from "../check/model.js";
import { SnapshotError } from "../errors.js";
import { InputError } from "../shell/command.js";
import { writeOutput } from "../shell/files.js";
import { fileParts } from "../snapshot/file.js";
import { takeSnapshot } from "../snapshot/take.js";
import { busiest } from "./busiest.js";
import type { Printer } from "./printer.js";

/** The contents of the file. Throws an `InputError` if the format cannot hold them. */
export function snapshotParts(checker: Checker, report: CheckReport): Uint8Array[] {
  try {
    return fileParts(takeSnapshot(checker, { report }));
  } catch (error) {
    if (!(error instanceof SnapshotError)) throw error;
    throw new InputError(`no snapshot was saved: ${error.message}`);
  }
}

export function saveBusiest(
  path: string,
  checkers: readonly Checker[],
  options: ReportOptions,
  printer: Printer,
): void {
  const first = busiest(checkers, options);
  if (!first) return printer.notice("no snapshot was saved: nothing was checked");
  const { checker, report } = first;
  printer.saving(() => {
    writeOutput(path, "snapshot", snapshotParts(checker, report));
    if (checkers.length === 1) return;
    printer.notice(
      `the snapshot is of ${report.modules[0]!.module}, of ${checkers.length} memories`,
    );
  });
}
