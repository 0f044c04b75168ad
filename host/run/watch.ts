// Checks each module that one thread instantiates, and reports on them all at the end.

import { basename } from "node:path";
import { isMainThread } from "node:worker_threads";
import { readImports } from "../binary/imports.js";
import { WasmFile } from "../binary/sections.js";
import { CheckedModule } from "../check/index.js";
import { FINDING_KINDS, type CheckOptions, type Checker, type Finding } from "../check/model.js";
import type { ReportOptions } from "../check/model.js";
import { CheckError, LinmemError, attempt } from "../errors.js";
import { recordHistory } from "../snapshot/index.js";
import type { Crash } from "./exit.js";
import { findingKey } from "./merge.js";
import { originOf, type Origin } from "./origin.js";
import type { Source, Substitute } from "./patch.js";
import { Printer, STDERR, type Trap } from "./printer.js";
import type { CheckSettings } from "./settings.js";
import { writeSnapshot } from "./snapshot.js";
import { findSourceMap, sourceMapNames } from "./source-map.js";
import { Watchlist } from "./watchlist.js";

export class Watch {
  private readonly printer: Printer;
  private readonly list: Watchlist;
  /** The findings that were printed, by key. */
  private readonly printed = new Map<string, Finding>();
  private readonly said = new Set<string>();
  private usedSourceMap = false;

  constructor(
    private readonly settings: CheckSettings,
    /** Called for each finding, as soon as it is known. */
    private readonly onFinding: () => void,
  ) {
    this.printer = new Printer(settings, STDERR);
    this.list = new Watchlist(settings.options.mode === "profile" || settings.pprof !== undefined);
  }

  substitute(module: WebAssembly.Module, source?: Source): Substitute | undefined {
    if (!source) {
      const parts = [...WebAssembly.Module.imports(module), ...WebAssembly.Module.exports(module)];
      if (parts.some(({ kind }) => kind === "memory"))
        this.skip("a module", "it was compiled in another thread, or before linmem was loaded");
      return undefined;
    }
    let name = "a module";
    const rewritten = attempt(LinmemError, () => {
      const file = new WasmFile(source.bytes);
      if (!hasMemory(file)) return undefined;
      const origin = originOf(file, source);
      name = origin.name;
      return this.rewrite(file, origin);
    });
    if (!rewritten.ok) this.skip(name, rewritten.error.message);
    const checked = rewritten.ok ? rewritten.value : undefined;
    return (
      checked && {
        instantiate: async (imports) => (await checked.instantiate(imports)).instance,
        instantiateSync: (imports) => checked.instantiateSync(imports).instance,
      }
    );
  }

  finish(crash?: Crash): void {
    const { settings, list, printer } = this;
    if (list.isEmpty && !isMainThread) return;
    if (list.isEmpty && !settings.json && !settings.output)
      return printer.notice(
        "nothing was checked: this thread instantiated no module with a memory",
      );
    if (settings.sourceMap && !this.usedSourceMap)
      printer.notice(`${settings.sourceMap.path} was not used: no module's map has that name`);

    const trap = crash && this.trapOf(crash.error);
    if (trap) printer.trap(trap);
    const halted = settings.options.halt && this.printed.size > 0;
    const interrupted = halted ? "the program was halted" : crash && "an exception was not caught";
    const report = list.report({ interrupted, leaks: settings.leaks });
    // An instance that is no longer held may have gone wrong since.
    const reported = new Set(report.findings.map(findingKey));
    const late = [...this.printed].flatMap(([key, finding]) =>
      reported.has(key) ? [] : [finding],
    );
    const findings = [...late, ...report.findings];
    if (findings.length > 0) this.onFinding();
    printer.finish({ ...report, findings, interrupted, trap, profile: list.profile() }, (finding) =>
      this.printed.has(findingKey(finding)),
    );
    if (settings.snapshot) this.save(settings.snapshot, { interrupted, leaks: settings.leaks });
  }

  /** A snapshot is of one memory: that with the most findings, or else the busiest. */
  private save(path: string, options: ReportOptions): void {
    const ranked = this.list.checkers
      .map((checker) => ({ checker, report: checker.report(options), ...checker.profile() }))
      .sort(
        (a, b) =>
          b.report.findings.length - a.report.findings.length || b.allocCount - a.allocCount,
      );
    if (!ranked[0]) return this.printer.notice("no snapshot was saved: nothing was checked");
    const { checker, report } = ranked[0];
    writeSnapshot(path, checker, report);
    if (ranked.length > 1)
      this.printer.notice(
        `the snapshot is of ${report.modules[0]!.module}, of ${ranked.length} memories`,
      );
  }

  private rewrite(file: WasmFile, origin: Origin): CheckedModule {
    const { name } = origin;
    const options: CheckOptions = {
      ...this.settings.options,
      name,
      sourceMap: this.sourceMapOf(file, origin),
      onStart: (checker) => this.started(name, checker),
      onFinding: (finding) => this.found(finding),
    };
    try {
      return new CheckedModule(file.bytes, options);
    } catch (error) {
      // The allocator was named for one of the program's modules, and this may be another.
      if (!(error instanceof CheckError && error.code === "INVALID_OPTION" && options.allocator))
        throw error;
      const text = `--allocator is ignored for ${name}: ${error.message}`;
      if (this.isNews(text)) this.printer.notice(text);
      return new CheckedModule(file.bytes, { ...options, allocator: undefined });
    }
  }

  private sourceMapOf(file: WasmFile, { name, path }: Origin): string | undefined {
    const given = this.settings.sourceMap;
    const isGiven = (each: string): boolean => basename(each) === basename(given!.path);
    if (!given || !sourceMapNames(file, name).some(isGiven))
      return path === undefined ? undefined : findSourceMap(file, path);
    this.usedSourceMap = true;
    return given.text;
  }

  private started(name: string, checker: Checker): void {
    this.list.add(name, checker);
    if (this.settings.snapshot) recordHistory(checker);
    // The others are those whose memory it shares, and they have been announced.
    const coverage = checker.modules.at(-1)!;
    if (this.isNews(JSON.stringify(coverage))) this.printer.coverage(coverage);
  }

  private found(finding: Finding): void {
    const key = findingKey(finding);
    if (this.printed.has(key)) return;
    this.printed.set(key, finding);
    this.printer.finding(finding);
    this.onFinding();
  }

  private skip(module: string, reason: string): void {
    const text = `${module} runs unchecked: ${reason}`;
    if (this.isNews(text)) this.printer.notice(text);
    const unchecked = [{ kinds: FINDING_KINDS, reason }];
    this.list.addUnchecked({ module, allocator: [], checked: [], unchecked });
  }

  /** Node is about to print the stack of the rewritten module, which has no lines. */
  private trapOf(error: unknown): Trap | undefined {
    if (!(error instanceof WebAssembly.RuntimeError)) return undefined;
    const stack = this.list.checkers
      .map((checker) => checker.stackOf(error))
      .find((frames) => frames.some(({ module }) => module !== undefined));
    return stack && { message: error.message, stack };
  }

  private isNews(text: string): boolean {
    if (this.said.has(text)) return false;
    this.said.add(text);
    return true;
  }
}

function hasMemory(file: WasmFile): boolean {
  const defined = file.section("memory");
  if (defined && file.bytes[defined.contentStart] !== 0) return true;
  return readImports(file).some(({ kind }) => kind === "memory");
}
