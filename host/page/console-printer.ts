// What a checked page says. Each paragraph is one message, so the console keeps it together.

import { coverageLines, findingLines, trapLines } from "../check/format.js";
import { noticeLine, row } from "../check/format-rows.js";
import { Quota, inFull, summaryLines } from "../check/format-summary.js";
import type { CheckReport, CodeFrame, Coverage, Finding } from "../check/model.js";
import { renderLines, type Line } from "../lines.js";
import type { Listener } from "../run/watch.js";

const STILL_RUNNING =
  "a block that only JavaScript holds counts as a leak, even if the page would free it later";

export class ConsolePrinter implements Listener {
  private readonly format = { directory: globalThis.location?.origin };
  private readonly quota = new Quota(this.format);
  private hasHeldBack = false;

  coverage(coverage: Coverage): void {
    console.info(textOf(coverageLines(coverage)));
  }

  finding(finding: Finding): void {
    if (this.quota.admits(finding))
      return console.error(textOf(findingLines(finding, this.format)));
    // No summary comes unasked, so the silence has to be explained.
    if (!this.hasHeldBack)
      this.notice("not every finding is printed; linmem.report() has them all");
    this.hasHeldBack = true;
  }

  trap(message: string, stack: readonly CodeFrame[]): void {
    console.error(textOf(trapLines(message, stack, this.format)));
  }

  notice(text: string): void {
    console.warn(textOf([noticeLine(text)]));
  }

  /** The findings that only a report looks for, and then the summary. */
  report(report: CheckReport, wasHeard: (finding: Finding) => boolean): void {
    const { format } = this;
    for (const finding of inFull(report.findings, format))
      if (!wasHeard(finding)) console.error(textOf(findingLines(finding, format)));
    const hasLeaks = report.findings.some(({ kind }) => kind === "leak");
    const note = hasLeaks ? row("note", [STILL_RUNNING]) : [];
    console.info(textOf([...summaryLines(report, format), ...note]));
  }
}

function textOf(lines: readonly Line[]): string {
  return renderLines(lines).trimEnd();
}
