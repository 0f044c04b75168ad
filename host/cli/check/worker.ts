// The thread that runs the program, which leaves the main thread free to hear Ctrl-C.

import { basename } from "node:path";
import { workerData, type MessagePort } from "node:worker_threads";
import { readImports } from "../../binary/imports.js";
import { WasmFile } from "../../binary/sections.js";
import { standIns } from "../../binary/stand-ins.js";
import { CheckedModule } from "../../check/index.js";
import type { CheckOptions, CheckReport, Checker, Coverage, Finding } from "../../check/model.js";
import { CheckError, LinmemError, messageOf } from "../../errors.js";
import { STDERR, STDOUT } from "../../files/destination.js";
import { Printer, type Outcome } from "../../run/printer.js";
import { wantsProfile } from "../../run/settings.js";
import { snapshotParts } from "../../run/snapshot.js";
import { reasonOf } from "../../run/substitute.js";
import { InputError } from "../../shell/command.js";
import { recordHistory } from "../../snapshot/index.js";
import { assemblyScriptImports } from "./assemblyscript.js";
import type { Job } from "./job.js";
import { Exit, OutputClosed, createSystem } from "./wasi.js";

const TRAP_STACK_DEPTH = 32;

/** What the main thread is told. It has each finding before that is printed. */
export type Progress =
  | { readonly kind: "started"; readonly modules: readonly Coverage[] }
  | { readonly kind: "finding"; readonly finding: Finding }
  | ({ readonly kind: "ended"; readonly outcome: Outcome } & Remarks)
  | { readonly kind: "snapshot"; readonly parts: readonly Uint8Array[] }
  | { readonly kind: "refused"; readonly problem: string };

interface Remarks {
  readonly problem?: string;
  /** What the invoked export returned, for standard output. */
  readonly answer?: string;
}

type Ending = Pick<Outcome, "interrupted" | "trap" | "exitCode" | "result"> & Remarks;

const { job, port } = workerData as { job: Job; port: MessagePort };
const { settings } = job;
const printer = new Printer(settings, STDOUT);
const tell = (progress: Progress): void => port.postMessage(progress);

Error.stackTraceLimit = TRAP_STACK_DEPTH;
try {
  const { checker, ending } = await runProgram();
  const { problem, answer, ...facts } = ending;
  const report = checker.report({ interrupted: facts.interrupted, leaks: settings.leaks });
  const profile = wantsProfile(settings) ? checker.profile() : undefined;
  tell({ kind: "ended", outcome: { ...report, ...facts, profile }, problem, answer });
  if (settings.files.snapshot) sendSnapshot(checker, report);
} catch (error) {
  if (!isRefusal(error)) throw error;
  tell({ kind: "refused", problem: `${job.path}: ${error.message}` });
}

/** The main thread writes the file, since only it can keep a signal from cutting that short. */
function sendSnapshot(checker: Checker, report: CheckReport): void {
  try {
    tell({ kind: "snapshot", parts: snapshotParts(checker, report) });
  } catch (error) {
    tell({ kind: "refused", problem: messageOf(error) });
  }
}

async function runProgram(): Promise<{ checker: Checker; ending: Ending }> {
  const file = new WasmFile(job.bytes);
  const importedModules = readImports(file).map(({ module }) => module);
  const system = await createSystem(importedModules, job.grants, settings.json ? STDERR : STDOUT);
  let checker: Checker | undefined;

  const module = rewrite({
    ...settings.options,
    name: basename(job.path),
    sourceMap: job.sourceMap,
    allocator: job.allocator,
    onStart(started) {
      checker = started;
      if (settings.files.snapshot) recordHistory(started);
      system.attach(started.memory);
      tell({ kind: "started", modules: started.modules });
      for (const coverage of started.modules) printer.coverage(coverage);
    },
    onFinding(finding) {
      tell({ kind: "finding", finding });
      printer.finding(finding);
    },
  });
  const supplied = { ...system.imports, env: assemblyScriptImports(() => checker!.memory) };
  const imports = standIns(file, (from, name) => supply(supplied, from, name));

  try {
    const { instance, checker } = module.instantiateSync(imports);
    return { checker, ending: callEntry(instance.exports) };
  } catch (error) {
    if (!checker) throw new InputError(`it cannot be loaded with its checks: ${messageOf(error)}`);
    return { checker, ending: endingOf(error, checker) };
  }
}

/** The command has no other use than to check, so it does not run the module as it is. */
function rewrite(options: CheckOptions): CheckedModule {
  try {
    return new CheckedModule(job.bytes, options);
  } catch (error) {
    throw new InputError(reasonOf(error));
  }
}

function supply(
  supplied: Record<string, Record<string, CallableFunction> | undefined>,
  from: string,
  name: string,
): CallableFunction {
  if (Object.hasOwn(supplied, from) && Object.hasOwn(supplied[from]!, name))
    return supplied[from]![name]!;
  return () => {
    throw new InputError(
      `the module called ${from}.${name}, which only its own host has: run that with node --import linmem/register`,
    );
  };
}

function callEntry(exports: WebAssembly.Exports): Ending {
  const { name, args } = job.invoke ?? { name: "_start", args: [] };
  const call = (exported: unknown, values: readonly unknown[] = []): unknown =>
    (exported as ((...values: unknown[]) => unknown) | undefined)?.(...values);
  if (name !== "_initialize") call(exports._initialize);
  const result = call(exports[name], args);
  if (!job.invoke || result === undefined) return { exitCode: 0 };
  const values = [result].flat();
  const answer = `${values.map(String).join(" ")}\n`;
  return { exitCode: 0, answer, result: values.every(isNumeric) ? result : undefined };
}

function endingOf(error: unknown, checker: Checker): Ending {
  if (error instanceof Exit) return { exitCode: error.code };
  if (error instanceof OutputClosed) return { interrupted: error.message };
  if (error instanceof CheckError && error.code === "HALTED")
    return { interrupted: "the program was halted" };
  if (error instanceof InputError)
    return { interrupted: "the program called a missing import", problem: error.message };
  const message = error instanceof Error ? error.message : "an exception was not caught";
  const trap = { message, stack: checker.stackOf(error) };
  printer.trap(trap);
  return { interrupted: "the program trapped", trap };
}

function isNumeric(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint";
}

function isRefusal(error: unknown): error is Error {
  return [InputError, LinmemError, WebAssembly.CompileError].some((kind) => error instanceof kind);
}
