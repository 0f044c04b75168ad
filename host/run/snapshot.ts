// `--snapshot`: saves a checked memory as its run ends.

import type { CheckReport, Checker } from "../check/model.js";
import { writing } from "../shell/files.js";
import { saveSnapshot, takeSnapshot } from "../snapshot/node.js";

export function writeSnapshot(path: string, checker: Checker, report: CheckReport): void {
  const snapshot = takeSnapshot(checker, { report });
  writing(path, () => saveSnapshot(path, snapshot));
}
