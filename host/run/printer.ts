// What a checked run says, and the files that it leaves. Every write is synchronous: the program
// may never return to the event loop, and its own output must stay in order with ours.

import { relative } from "node:path";
import { gzipSync } from "node:zlib";
import { coverageLines, findingLines, profileLines, trapLines } from "../check/format.js";
import { PREFIX, gapLines, noticeLine, row } from "../check/format-rows.js";
import { Quota, amount, laterGaps, summaryLines, verdict } from "../check/format-summary.js";
import type { CheckReport, CodeFrame, Coverage, Finding, HeapProfile } from "../check/model.js";
import { toPprof } from "../check/pprof.js";
import { STDERR } from "../files/destination.js";
import type { Line } from "../lines.js";
import { count } from "../phrases.js";
import { InputError } from "../shell/command.js";
import { writeOutput } from "../shell/files.js";
import { jsonText, writeLines, writeText, type Stream } from "../shell/terminal.js";
import type { CheckSettings } from "./settings.js";
import { addSuppressions } from "./suppression-file.js";

export interface Trap {
  readonly message: string;
  readonly stack: readonly CodeFrame[];
}

/** How a run ended. This is the JSON document. */
export interface Outcome extends CheckReport {
  /** Why the program stopped short. */
  readonly interrupted?: string;
  readonly trap?: Trap;
  /** The status that the program asked for. */
  readonly exitCode?: number;
  /** What the invoked export returned. */
  readonly result?: unknown;
  /** The runtime's own libraries whose modules were not checked. */
  readonly skipped?: readonly string[];
  readonly profile?: HeapProfile;
}

export class Printer {
  private readonly format = { directory: process.cwd() };
  private readonly quota = new Quota(this.format);
  private readonly failures: string[] = [];
  private readonly profiling: boolean;
  /** Text would spoil a JSON document on the same stream. */
  private readonly silent: boolean;

  constructor(
    private readonly settings: CheckSettings,
    private readonly jsonStream: Stream,
  ) {
    this.profiling = settings.options.mode === "profile";
    this.silent = settings.json && jsonStream === STDERR;
  }

  coverage(coverage: Coverage): void {
    const { profiling } = this;
    this.paragraph(
      profiling
        ? coverageLines({ ...coverage, unchecked: [], notes: [] }, "profiling")
        : coverageLines(coverage),
    );
  }

  /** A suite loads a module again for each file, so it hears only of one whose heap is missed. */
  coverageIfHeapless(coverage: Coverage): void {
    const isMissed = coverage.unchecked.some(({ kinds }) => kinds.includes("heap-overflow"));
    if (isMissed && !this.profiling) this.coverage(coverage);
  }

  finding(finding: Finding): void {
    if (this.quota.admits(finding)) this.paragraph(findingLines(finding, this.format));
  }

  trap({ message, stack }: Trap): void {
    this.paragraph(trapLines(message, stack, this.format));
  }

  notice(text: string): void {
    this.print([noticeLine(text)]);
  }

  nothingChecked(skipped: Outcome["skipped"]): void {
    const others = skipped ? `, but for ${runtimeModules(skipped)}` : "";
    this.notice(`nothing was checked: this thread instantiated no module with a memory${others}`);
    this.saveSuppressions([]);
  }

  /** Prints the findings that could not be known until now, then the summary. */
  finish(outcome: Outcome, wasPrinted: (finding: Finding) => boolean): void {
    const { findings, skipped } = outcome;
    for (const finding of findings) if (!wasPrinted(finding)) this.finding(finding);
    this.conclude(outcome, [
      ...summaryLines(outcome, this.format),
      ...(skipped ? row("skipped", [runtimeModules(skipped)]) : []),
    ]);
  }

  /** The test runner prints the findings, so a file gets one line. */
  finishTests(file: string, outcome: Outcome): void {
    const { modules, live } = outcome;
    const names = [...new Set(modules.map(({ module }) => module))].join(", ");
    const total = live ? `; ${amount(live)} live` : "";
    this.conclude(outcome, [
      [PREFIX, ` ${file} (${names}): `, ...verdict(outcome), total],
      ...laterGaps(outcome).flatMap(gapLines),
    ]);
  }

  /** Runs a write. One that fails is kept for `throwFailures`, so that it costs no other output. */
  saving(write: () => void): void {
    try {
      write();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fail(error.message);
    }
  }

  fail(problem: string): void {
    this.failures.push(problem);
  }

  /** Throws an `InputError` that names all that has failed. */
  throwFailures(): void {
    if (this.failures.length > 0) throw new InputError(this.failures.join("; "));
  }

  private conclude({ profile, ...outcome }: Outcome, summary: readonly Line[]): void {
    const { json, files } = this.settings;
    const { report, profile: pprof } = files;
    if (!this.profiling) this.print(summary);
    else if (profile) this.print(profileLines(profile, this.format));
    if (!profile && (this.profiling || pprof)) this.notice("there is no heap profile of this run");

    const document = this.profiling ? { ...outcome, profile } : outcome;
    const text = (): string => jsonText(document);
    if (report) this.saving(() => writeOutput(report.path, "report", [text()]));
    if (pprof && profile)
      this.saving(() => writeOutput(pprof.path, "profile", [gzipSync(toPprof(profile))]));
    this.saveSuppressions(outcome.findings);
    if (json) this.saving(() => writeText(text(), this.jsonStream));
  }

  private saveSuppressions(findings: readonly Finding[]): void {
    const { directory } = this.format;
    const path = this.settings.files.suppressions?.path;
    if (!path) return;
    this.saving(() => {
      const added = addSuppressions(path, findings, directory);
      this.notice(`added ${count(added, "suppression")} to ${relative(directory, path)}`);
    });
  }

  private paragraph(lines: readonly Line[]): void {
    this.print([...lines, []]);
  }

  private print(lines: readonly Line[]): void {
    if (!this.silent) writeLines(lines, STDERR);
  }
}

function runtimeModules(libraries: readonly string[]): string {
  return `the runtime's own (${libraries.join(", ")})`;
}
