// The checked run of a test suite. A fault fails the test that was running, and leaks fail the file.

import { relative } from "node:path";
import { findingLines } from "../check/format.js";
import { ownFrame } from "../check/format-frames.js";
import { findingsLines, inFull } from "../check/format-summary.js";
import type { CheckReport, Finding } from "../check/model.js";
import { messageOf } from "../errors.js";
import { STDERR } from "../files/destination.js";
import { renderLines, type Line } from "../lines.js";
import { count } from "../phrases.js";
import { InputError } from "../shell/command.js";
import { DiskLookup } from "./disk-lookup.js";
import { environmentSettings } from "./environment.js";
import { restoreStack, stackText } from "./error-stack.js";
import { LeakBlame } from "./leak-blame.js";
import { findingKey } from "./merge.js";
import { ownFiles, pathForTestFile } from "./output-files.js";
import { patchWebAssembly } from "./patch.js";
import { Printer } from "./printer.js";
import type { CheckSettings } from "./settings.js";
import { saveBusiest } from "./snapshot.js";
import { isRunnerFrame, withoutRunner } from "./test-runner.js";
import { Watch } from "./watch.js";

/** Tests often make an instance each, and any of them may leak. */
const CAPACITY = { least: 16, most: 256 };
const NAMED_TESTS = 3;

/** How often each finding has happened, by its key. */
type Counts = ReadonlyMap<string, number>;

export interface RunningTest {
  readonly name: string;
  readonly before: Counts;
  /** Whether another test ran at the same time. */
  overlapped: boolean;
}

/** How a test has gone by itself. */
export interface TestResult {
  readonly errors?: readonly unknown[];
  /** Whether it skipped itself part way. */
  readonly pending?: boolean;
}

/** One for each thread, which may run one file after another. */
export class SuiteRun {
  private readonly settings: CheckSettings = suiteSettings();
  private readonly format = { directory: process.cwd() };
  private readonly blame = new LeakBlame();
  private readonly running = new Set<RunningTest>();
  private readonly watch: Watch;
  /** The faults that a test has been failed for, and whatever an earlier file has. */
  private readonly charged = new Map<string, number>();

  constructor() {
    const printer = new Printer(this.settings, STDERR);
    const listener = {
      coverage: printer.coverageIfHeapless.bind(printer),
      notice: printer.notice.bind(printer),
      // Repeats are not announced, so the findings are counted after each test.
      finding() {},
    };
    this.watch = new Watch(new DiskLookup(this.settings), listener, CAPACITY);
    patchWebAssembly((module, source) =>
      isRunnerFrame(source?.callers[0] ?? {}) ? undefined : this.watch.substitute(module, source),
    );
  }

  startTest(name: string): RunningTest {
    const test = { name, before: countsOf(this.poll()), overlapped: false };
    this.running.add(test);
    if (this.running.size > 1) for (const each of this.running) each.overlapped = true;
    return test;
  }

  /** Throws if there was a fault. A skipped test cannot fail, so its faults are left to the file. */
  endTest(test: RunningTest, { errors = [], pending }: TestResult): void {
    const { findings } = this.poll();
    this.running.delete(test);
    for (const error of errors) restoreStack(error, this.watch.list.checkers);
    const faults = since(test.before, findings);
    if (faults.length === 0 || pending) return;
    for (const fault of faults) {
      const key = findingKey(fault);
      this.charged.set(key, (this.charged.get(key) ?? 0) + fault.count);
    }
    throw this.failure(faults, (fault) => [
      ...(test.before.has(findingKey(fault)) ? ["these stacks are of its first time"] : []),
      ...(test.overlapped ? ["another test ran at the same time, and may have caused it"] : []),
    ]);
  }

  /** Throws if there are leaks, faults that happened outside any test, or a failed write. */
  endFile(path: string): void {
    const { list } = this.watch;
    if (list.isEmpty) return;
    const { directory } = this.format;
    const file = relative(directory, path);
    const files = ownFiles(this.settings.files, (each) => pathForTestFile(each, file, directory));
    const settings = { ...this.settings, files };
    const printer = new Printer(settings, STDERR);
    const options = { leaks: settings.leaks };
    const report = list.report(options);
    const findings = since(this.charged, report.findings);
    for (const finding of report.findings) this.charged.set(findingKey(finding), finding.count);

    printer.finishTests(file, { ...report, profile: list.profile() });
    if (files.snapshot) saveBusiest(files.snapshot.path, list.checkers, options, printer);
    try {
      printer.throwFailures();
    } catch (error) {
      if (findings.length === 0) throw withoutStack(error);
      printer.notice(messageOf(error));
    }
    if (findings.length > 0) throw this.failure(findings, (finding) => this.whenIt(finding));
  }

  /** The faults so far. What was allocated since the last look is put down to the running tests. */
  private poll(): CheckReport {
    const { list } = this.watch;
    const report = list.report({ leaks: false });
    const names = [...this.running].map(({ name }) => name);
    if (this.settings.leaks) this.blame.update(list.checkers, names);
    return report;
  }

  private whenIt(finding: Finding): string[] {
    if (finding.kind === "stack-leak") return [];
    if (finding.kind !== "leak")
      return ["it happened outside any test, or in one that was then skipped"];
    const tests = this.blame.testsOf(finding.stack);
    if (tests.length === 0) return ["allocated outside any test"];
    const others = tests.length - NAMED_TESTS;
    return [
      ...tests.slice(0, NAMED_TESTS).map((name) => `allocated in the test "${name}"`),
      ...(others > 0 ? [`and in ${count(others, "more test")}`] : []),
    ];
  }

  private failure(findings: readonly Finding[], remarksOn: (finding: Finding) => string[]): Error {
    const { format } = this;
    const paragraphs = inFull(findings, format).flatMap((finding): Line[] => {
      const [head, ...stacks] = findingLines(forReader(finding), format);
      return [head!, ...remarksOn(finding).map((remark) => [`  ${remark}`]), ...stacks, []];
    });
    const summary = findings.length > 1 ? findingsLines(findings.map(forReader), format) : [];
    const error = new Error(renderLines([...paragraphs, ...summary]).trimEnd());
    error.name = "linmem";
    // The runner shows the source of the first frame, and prints errors with one stack as one.
    const own = ownFrame(withoutRunner(findings[0]!.stack), format);
    const head = error.message.replace(/\s+/g, " ").replaceAll("@", "");
    error.stack = stackText(`${error.name}: ${head}`, own ? [own] : []);
    return error;
  }
}

function countsOf({ findings }: CheckReport): Counts {
  return new Map(findings.map((finding) => [findingKey(finding), finding.count]));
}

/** Those that have happened more often than `before`. A leak's count stays that of its blocks. */
function since(before: Counts, findings: readonly Finding[]): Finding[] {
  return findings.flatMap((finding) => {
    const more = finding.count - (before.get(findingKey(finding)) ?? 0);
    if (more <= 0) return [];
    return [finding.kind === "leak" ? finding : { ...finding, count: more }];
  });
}

function forReader({ stack, block, ...rest }: Finding): Finding {
  const freedAt = block?.freedAt && withoutRunner(block.freedAt);
  return {
    ...rest,
    stack: withoutRunner(stack),
    block: block && { ...block, site: withoutRunner(block.site), freedAt },
  };
}

function suiteSettings(): CheckSettings {
  try {
    return environmentSettings();
  } catch (error) {
    throw withoutStack(error);
  }
}

/** The runner would show our own source beside a mistake in a flag, or a full disk. */
function withoutStack(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return Object.assign(error, { name: "linmem", stack: `linmem: ${error.message}` });
}
