// The checked run of an unchanged program: findings are printed as they come, and the report and
// the status at its exit.

import {
  getEnvironmentData,
  isMainThread,
  setEnvironmentData,
  threadId,
} from "node:worker_threads";
import type { Coverage, Finding } from "../check/model.js";
import { STDERR } from "../files/destination.js";
import { InputError, Status } from "../shell/command.js";
import { writeLines } from "../shell/terminal.js";
import { DiskLookup } from "./disk-lookup.js";
import { environmentSettings } from "./environment.js";
import { restoreStack } from "./error-stack.js";
import { atExit } from "./exit.js";
import { findingKey } from "./merge.js";
import { ownFiles } from "./output-files.js";
import { patchWebAssembly } from "./patch.js";
import { Printer, type Trap } from "./printer.js";
import type { CheckSettings } from "./settings.js";
import { saveBusiest } from "./snapshot.js";
import { Watch, type Listener } from "./watch.js";

const SHARED_FLAG = "linmem/register: something was found";
const CAPACITY = { least: 16, most: 16 };

export function checkProgram(): void {
  const settings = settingsOrExit();
  const files = ownFiles(settings.files, (path) => (isMainThread ? path : `${path}.${threadId}`));
  const run = new ProgramRun({ ...settings, files });
  patchWebAssembly((module, source) => run.watch.substitute(module, source));
  atExit({ crashed: (error) => run.crashed(error), exiting: (status) => run.exiting(status) });
}

export function settingsOrExit(): CheckSettings {
  try {
    return environmentSettings();
  } catch (error) {
    complain(error);
    return process.exit(Status.badInput);
  }
}

class ProgramRun implements Listener {
  readonly watch: Watch;
  private readonly lookup: DiskLookup;
  private readonly printer: Printer;
  private readonly anyFound = sharedFlag();
  /** The keys of the findings that the printer has had. */
  private readonly printed = new Set<string>();
  private crash: { readonly trap?: Trap } | undefined;

  constructor(private readonly settings: CheckSettings) {
    this.printer = new Printer(settings, STDERR);
    this.lookup = new DiskLookup(settings);
    this.watch = new Watch(this.lookup, this, CAPACITY);
  }

  coverage(coverage: Coverage): void {
    this.printer.coverage(coverage);
  }

  finding(finding: Finding): void {
    Atomics.store(this.anyFound, 0, 1);
    this.printed.add(findingKey(finding));
    this.printer.finding(finding);
  }

  notice(text: string): void {
    this.printer.notice(text);
  }

  /** The runtime is about to print the error. */
  crashed(error: unknown): void {
    const stack = restoreStack(error, this.watch.list.checkers);
    const isTrap = stack && error instanceof WebAssembly.RuntimeError;
    this.crash = { trap: isTrap ? { message: error.message, stack } : undefined };
  }

  exiting(status: number): number {
    try {
      this.report();
      this.printer.throwFailures();
    } catch (error) {
      complain(error);
      return status || Status.badInput;
    }
    const hasFailed = status === Status.fine && isMainThread && Atomics.load(this.anyFound, 0);
    return hasFailed ? Status.found : status;
  }

  private report(): void {
    const { settings, printer, watch, crash } = this;
    const { list } = watch;
    const skipped = watch.skipped.size > 0 ? [...watch.skipped] : undefined;
    if (list.isEmpty && !isMainThread) return;
    if (list.isEmpty && !settings.json && !settings.files.report)
      return printer.nothingChecked(skipped);
    for (const text of this.lookup.unusedOptions()) printer.notice(text);

    const trap = crash?.trap;
    if (trap) printer.trap(trap);
    const halted = settings.options.halt && this.printed.size > 0;
    const interrupted = halted ? "the program was halted" : crash && "an exception was not caught";
    const options = { interrupted, leaks: settings.leaks };
    const report = list.report(options);
    if (report.findings.length > 0) Atomics.store(this.anyFound, 0, 1);
    printer.finish({ ...report, interrupted, trap, skipped, profile: list.profile() }, (finding) =>
      this.printed.has(findingKey(finding)),
    );
    const { snapshot } = settings.files;
    if (snapshot) saveBusiest(snapshot.path, list.checkers, options, printer);
  }
}

/** Workers inherit this memory, so that their findings reach the status of the process. */
function sharedFlag(): Int32Array {
  const flag =
    (getEnvironmentData(SHARED_FLAG) as Int32Array | undefined) ??
    new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  setEnvironmentData(SHARED_FLAG, flag);
  return flag;
}

function complain(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
  writeLines([[`linmem: ${error.message}`]], STDERR);
}
