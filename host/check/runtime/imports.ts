// The few imports whose calls the checker needs to hear of.

import type { Plan } from "../analysis/plan.js";
import type { MemoryChecker } from "./memory-checker.js";

type Listener = (args: unknown[]) => void;

/** Puts a listener before each exit, and before each import that start-up code may hand a block to. */
export function watchImports(
  imports: WebAssembly.Imports,
  plan: Plan,
  checker: MemoryChecker,
  isStartingUp: () => boolean,
): void {
  const { ledger, tracer } = checker.watched;
  const keepBlocks: Listener = (args) => {
    for (const value of args) {
      const block = typeof value === "number" ? ledger.blocks.get(value >>> 0) : undefined;
      if (block) block.isLasting = true;
    }
  };
  const atStartUp: Listener = (args) => void (isStartingUp() && keepBlocks(args));
  const listeners = new Map<number, Listener>(takersOf(plan).map((index) => [index, atStartUp]));
  for (const index of plan.quirks.keepers) listeners.set(index, keepBlocks);
  for (const index of plan.quirks.exits)
    listeners.set(index, () => void (checker.exitCalls ??= tracer.capture()));

  const watched = new Map<string, Map<string, unknown>>();
  for (const [index, listen] of listeners) {
    const { module, name } = plan.outline.importedFunctions[index]!;
    const given = imports[module]?.[name];
    if (typeof given !== "function") continue;
    const functions = watched.get(module) ?? new Map<string, unknown>();
    functions.set(name, (...args: unknown[]): unknown => {
      listen(args);
      return Reflect.apply(given, undefined, args) as unknown;
    });
    watched.set(module, functions);
  }
  for (const [module, functions] of watched)
    Object.defineProperty(imports, module, {
      value: overlay(imports[module]!, Object.fromEntries(functions)),
      configurable: true,
    });
}

/** Start-up code is followed through its direct calls, and through the table to plain `f()`s. */
function takersOf({ program, outline, hooks, hooked }: Plan): number[] {
  const startUps = hooks.flatMap(({ kind, index }) => (kind === "startUp" ? index : []));
  if (!startUps.some((index) => hooked.functions.has(index))) return [];
  const plain = outline.references
    .map(({ index }) => index)
    .filter((index) => outline.hasShape(index, 0, 0));
  return [...program.graph.below([...startUps, ...plain])].filter((index) => {
    const { params } = outline.signatureOf(index);
    return (
      !program.isDefined(index) && params.length > 0 && outline.hasShape(index, params.length, 0)
    );
  });
}

/** `base` with more properties. It is not copied, since it may be a proxy, and not changed. */
export function overlay<T extends object>(base: T, more: object): T {
  return Object.create(base, Object.getOwnPropertyDescriptors(more)) as T;
}
