// Joins one instance of a rewritten module to the checker of its memory.

import { USE_COLLECTOR_EXPORT } from "../../binary/arena-export.js";
import { findDeadWords } from "../analysis/dead-words.js";
import type { Constant } from "../decode/outline.js";
import type { CheckOptions, CheckedInstance } from "../model.js";
import { MEMORY_IMPORTS, NAMESPACE, exportName } from "../rewrite/additions.js";
import type { ExportName, ImportName } from "../rewrite/additions.js";
import { BadAccesses } from "./bad-accesses.js";
import type { Original } from "./heap/core.js";
import { Hooks } from "./hooks.js";
import { overlay, watchImports } from "./imports.js";
import { MemoryChecker, type Tenant } from "./memory-checker.js";
import { SiteFinder } from "./sites.js";
import { Overruns } from "./stack/overruns.js";
import { StackWatch } from "./stack-watch.js";
import { placeAt, type Code } from "./tracer.js";

const checkers = new WeakMap<object, MemoryChecker>();

type Added = <T>(name: ExportName) => T;

export class Link {
  /** The user's imports, and the checker's. */
  readonly imports: WebAssembly.Imports;
  readonly #code: Code;
  readonly #checker: MemoryChecker;
  readonly #sites: SiteFinder;
  readonly #onStart: CheckOptions["onStart"];
  #hooks!: Hooks;
  #stack: StackWatch | undefined;

  constructor(code: Code, options: CheckOptions, imports: WebAssembly.Imports = {}) {
    const memory = code.plan.outline.memoryImport;
    const shared = memory && checkers.get(imports[memory.module]?.[memory.name] as object);
    const checker = shared ?? new MemoryChecker(code, options);
    const { ledger, tracer } = checker.watched;
    const usual = checker.checksAccesses ? "allowance" : "none";
    this.#code = code;
    this.#checker = checker;
    this.#onStart = options.onStart;
    this.#sites = new SiteFinder(ledger.sites, tracer, options.allCallers ? "all" : usual);
    this.imports = overlay(imports, { [NAMESPACE]: { ...this.#functions(), ...this.#memories() } });
    watchImports(this.imports, code.plan, checker, () => this.#hooks.isStartingUp);
  }

  /** Readies the checker, hides the added exports, and runs the module's start function. */
  finish(instance: WebAssembly.Instance): CheckedInstance {
    const { exports } = instance;
    const added: Added = <T>(name: ExportName): T => exports[exportName(name)] as T;
    const checker = this.#checker;
    const code = this.#code;
    const { watched } = checker;
    const { plan } = code;

    watched.tracer.add(code, added("identify"));
    this.#stack = this.#watchStack(exports, added);
    const tenant = this.#tenant(added);
    if (checker.tenants.length === 0) {
      watched.memory = added("memory");
      checkers.set(watched.memory, checker);
      watched.nullPageEnd = Math.min(plan.nullPageEnd, tenant.memoryBase ?? Infinity);
      watched.shadow.poison(0, watched.nullPageEnd);
    }
    if (plan.shadowRoute === "copy")
      watched.copy?.addReader({ address: added("copyAddress"), covers: added("copyCovers") });
    this.#stack?.guardFrames(added("frameTable"), added("boundsEnd"));
    const caller = added<WebAssembly.Global>("caller");
    this.#sites.lastCaller = () =>
      caller.value ? placeAt(code, caller.value as number) : undefined;
    const originals = plan.wrappers.map((_, nth) => added<Original>(`original${nth}`));
    this.#hooks = new Hooks(plan, originals, watched, this.#sites);
    checker.hooks.push(this.#hooks);
    checker.tenants.push(tenant);

    const own = Object.entries(exports).filter(([name]) => !name.startsWith(NAMESPACE));
    const value = Object.freeze(
      Object.assign(Object.create(null) as object, Object.fromEntries(own)),
    );
    Object.defineProperty(instance, "exports", { value });
    (exports[USE_COLLECTOR_EXPORT] as (() => void) | undefined)?.();
    this.#onStart?.(checker);
    added<(() => void) | undefined>("start")?.();
    return { instance, checker };
  }

  #functions(): Record<ImportName, (...args: number[]) => unknown> {
    const { watched, hooks } = this.#checker;
    const { window, probeWord, probeRange, sync, enter, move, carve, boundsOf } = watched.shadow;
    const overruns = new Overruns(watched, this.#code, () => this.#stack?.pointer ?? 0);
    const accesses = new BadAccesses(watched, this.#code, hooks, overruns);
    // A frame in the null page is no null pointer: the stack starts at 0, or has overflowed.
    const isOnStack = (address: number): boolean =>
      address >>> 0 < watched.nullPageEnd && !!this.#stack?.reaches(address);
    return {
      window,
      probeWord,
      probeRange,
      ...{ sync, enter, move, carve, boundsOf },
      outOfBounds: (address, start, last, offset) =>
        overruns.outOfBounds(address >>> 0, start, last >>> 0, offset),
      librarySpan: (pointer, start, last, offset, nth, limit, source) =>
        overruns.librarySpan(pointer >>> 0, start, last >>> 0, offset, nth, limit, source),
      access(address, offset) {
        if (!isOnStack(address)) accesses.judge(address >>> 0, offset);
      },
      bulkAccess(address, size, offset, writes) {
        if (!isOnStack(address))
          accesses.judge(address >>> 0, offset, { size: size >>> 0, writes: !!writes });
      },
      hook: (number, a, b, c, d, context, entry) =>
        this.#hooks.handlers[number]!(a, b, c, d, context, entry),
      stackLowered: (to, from) => this.#stack!.lowered(to, from),
      stackReserved: (to, from, opener, context, entry) =>
        this.#stack!.reserved(to, from, opener, context, entry),
      stackRestored: (to, opener) => this.#stack!.restored(to, opener),
      stackResting: () => this.#stack!.rest,
    };
  }

  #memories(): Record<string, WebAssembly.Memory> {
    const { shadowRoute, outline } = this.#code.plan;
    if (shadowRoute !== "memory") return {};
    const shadow = { [MEMORY_IMPORTS.shadow]: this.#checker.watched.shadow.memory };
    if (outline.memoryImport) return shadow;
    return { ...shadow, [MEMORY_IMPORTS.own]: new WebAssembly.Memory(outline.memories[0]!) };
  }

  #tenant(added: Added): Tenant {
    const code = this.#code;
    const { outline, rootGlobals, quirks } = code.plan;
    const globals = rootGlobals.map((index) => added<WebAssembly.Global>(`global${index}`));
    const importedGlobals = outline.imports.filter(({ kind }) => kind === "global");
    const valueOf = (index: number): number => {
      const [imported, root] = [importedGlobals[index], globals[rootGlobals.indexOf(index)]];
      const holder = root ?? (imported && this.imports[imported.module]![imported.name]);
      return Number(holder ?? outline.globals[index]!.initial) >>> 0;
    };
    const resolve = ({ value, global }: Constant): number =>
      (value + (global === undefined ? 0 : valueOf(global))) >>> 0;
    const [base] = quirks.memoryBases.filter((index) => importedGlobals[index]);
    return {
      code,
      stack: this.#stack,
      globals,
      memoryBase: base === undefined ? undefined : valueOf(base),
      constants: outline.segments.flatMap(({ address, bytes }) =>
        address ? { address: resolve(address), bytes } : [],
      ),
      deadWords: () =>
        findDeadWords(code.plan).map((word) => [resolve(word), resolve(word) + word.size]),
    };
  }

  #watchStack(exports: WebAssembly.Exports, added: Added): StackWatch | undefined {
    const { stack } = this.#code.plan;
    if (!stack) return undefined;
    const globals = {
      pointer: added<WebAssembly.Global>("stackPointer"),
      mark: added<WebAssembly.Global>("stackMark"),
      rest: added<WebAssembly.Global>("stackRest"),
      opener: added<WebAssembly.Global>("stackOpener"),
    };
    const main = this.#checker.stacks().find((each) => each.globals.pointer === globals.pointer);
    const lowGlobal = added<WebAssembly.Global | undefined>("stackLow");
    const lowExport = exports[stack.lowExport ?? ""] as (() => number) | undefined;
    // The two that the module has are 0 until its host has set it up.
    const low = (): number | undefined =>
      main?.low() ?? ((lowGlobal?.value as number | undefined) || lowExport?.() || stack.low);
    return new StackWatch(this.#code, this.#checker.watched, this.#sites, globals, low);
  }
}
