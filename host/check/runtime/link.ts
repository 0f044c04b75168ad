// Joins one instance of a rewritten module to the checker of its memory.

import type { CheckOptions, CheckedInstance } from "../model.js";
import { NAMESPACE, exportName, type ExportName, type ImportName } from "../rewrite/additions.js";
import { BadAccesses } from "./bad-accesses.js";
import { Hooks } from "./hooks.js";
import { MemoryChecker } from "./memory-checker.js";
import type { Original } from "./requests.js";
import { SiteFinder } from "./sites.js";
import { StackWatch } from "./stack-watch.js";
import { placeAt, type Code } from "./tracer.js";

const checkers = new WeakMap<object, MemoryChecker>();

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
    const memory = code.plan.outline.imports.find(({ kind }) => kind === "memory");
    const shared = memory && checkers.get(imports[memory.module]?.[memory.name] as object);
    const checker = shared ?? new MemoryChecker(code, options);
    const { ledger, tracer } = checker.watched;
    const usual = checker.heap ? "allowance" : "none";
    this.#code = code;
    this.#checker = checker;
    this.#onStart = options.onStart;
    this.#sites = new SiteFinder(ledger.sites, tracer, options.allCallers ? "all" : usual);
    this.imports = overlay(imports, { [NAMESPACE]: this.#additions() });
    this.#watchExits();
  }

  /** Readies the checker, hides the added exports, and runs the module's start function. */
  finish(instance: WebAssembly.Instance): CheckedInstance {
    const { exports } = instance;
    const added = <T>(name: ExportName): T => exports[exportName(name)] as T;
    const checker = this.#checker;
    const code = this.#code;
    const { watched } = checker;
    const { plan } = code;

    watched.tracer.add(code);
    if (checker.tenants.length === 0) {
      watched.memory = added("memory");
      checkers.set(watched.memory, checker);
      watched.nullPageEnd = Math.min(
        plan.nullPageEnd,
        this.#importedNumber("__memory_base") ?? Infinity,
      );
      watched.shadow.poison(0, watched.nullPageEnd);
    }
    const caller = added<WebAssembly.Global>("caller");
    this.#sites.lastCaller = () =>
      caller.value ? placeAt(code, caller.value as number) : undefined;
    const originals = plan.members.map((_, member) => added<Original>(`original${member}`));
    this.#hooks = new Hooks(plan, originals, watched, this.#sites, checker.heap);
    this.#stack = this.#watchStack(exports, added);
    const globals = plan.rootGlobals.map((index) => added<WebAssembly.Global>(`global${index}`));
    checker.tenants.push({ code, stack: this.#stack, globals });

    const own = Object.entries(exports).filter(([name]) => !name.startsWith(NAMESPACE));
    const value = Object.freeze(
      Object.assign(Object.create(null) as object, Object.fromEntries(own)),
    );
    Object.defineProperty(instance, "exports", { value });
    this.#onStart?.(checker);
    added<(() => void) | undefined>("start")?.();
    return { instance, checker };
  }

  #additions(): Record<ImportName, (...args: number[]) => unknown> {
    const { watched } = this.#checker;
    const { probe, probeWord, probeRange } = watched.shadow;
    const { instructions } = this.#code.origins;
    const accesses = new BadAccesses(watched, this.#code);
    return {
      probe,
      probeWord,
      probeRange,
      access: (address, size, instruction) => {
        // A frame in the null page is no null pointer: the stack starts at 0, or has overflowed.
        if (address >>> 0 < watched.nullPageEnd && this.#stack?.reaches(address)) return;
        accesses.judge(address >>> 0, size >>> 0, instructions[instruction]!);
      },
      allocator: (member, a, b, c, d, context, entry) =>
        this.#hooks.call(member, a, b, c, d, context, entry),
      stackLowered: (to, from) => this.#stack!.lowered(to, from),
      stackReserved: (to, from, context, entry) => this.#stack!.reserved(to, from, context, entry),
      stackRestored: (to) => this.#stack!.restored(to),
    };
  }

  #watchExits(): void {
    const { outline, exits } = this.#code.plan;
    const checker = this.#checker;
    for (const { module, name } of exits.map((index) => outline.importedFunctions[index]!)) {
      const namespace = this.imports[module];
      const exit = namespace?.[name];
      if (typeof exit !== "function") continue;
      const watchedExit = (...args: unknown[]): unknown => {
        checker.exitCalls ??= checker.watched.tracer.capture();
        return Reflect.apply(exit, undefined, args);
      };
      Object.defineProperty(this.imports, module, {
        value: overlay(namespace!, { [name]: watchedExit }),
        configurable: true,
      });
    }
  }

  #watchStack(
    exports: WebAssembly.Exports,
    added: <T>(name: ExportName) => T,
  ): StackWatch | undefined {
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

  #importedNumber(name: string): number | undefined {
    const found = this.#code.plan.outline.imports.find((each) => each.name === name);
    return found && Number(this.imports[found.module]![name]);
  }
}

/** `base` with more properties. It is not copied, since it may be a proxy, and not changed. */
function overlay<T extends object>(base: T, more: object): T {
  return Object.create(base, Object.getOwnPropertyDescriptors(more)) as T;
}
