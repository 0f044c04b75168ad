// Tells the arena's runtime when the host enters the module, and when a call aborts.

import { TypeRef } from "assemblyscript";
import type Binaryen from "assemblyscript/binaryen";
import { USE_COLLECTOR_EXPORT } from "../../binary/arena-export.js";
import { assumeAtEnd } from "../assumptions.js";
import type { CodeGenerator } from "../code-generator.js";
import { CommonFlags } from "../compiler.js";
import { override } from "../overrides.js";
import type { ArenaRuntime } from "./runtime.js";

const CALLED_BY_WRAPPERS = [
  ...["beforeExport", "afterExport", "beforeRuntimeExport", "afterRuntimeExport"],
  ...["beforeAbort", "useCollector"],
];

export function watchAborts(runtime: ArenaRuntime): void {
  const { compiler } = runtime;
  const { module, program } = compiler;
  const { exportTable, importTable } = program.options;

  // asc asks for some of these only once it is too late to compile what they use.
  override(compiler, "compileModuleExports", (original) => (file) => {
    original(file);
    for (const name of CALLED_BY_WRAPPERS) runtime.compile(`exports/${name}`);
    runtime.compile("hooks/visit");
  });

  // With a table, the host can call a function unseen, and an abort need not end the export.
  if (exportTable || importTable) return;
  override(compiler, "makeStaticAbort", (original) => (message, location) => {
    // An abort that the module implements still needs its stack.
    if (!program.abortInstance?.is(CommonFlags.Ambient)) return original(message, location);
    const hook = runtime.compile("exports/beforeAbort");
    return original(module.call(hook, [message], TypeRef.I32), location);
  });
}

/** asc's wrappers move the stack pointer, and ours must see it as the host left it. */
export function expectWrappersFirst({ program, shadowStack }: CodeGenerator): void {
  let hasWrapped = false;
  override(shadowStack, "walkModule", (original) => () => {
    original();
    hasWrapped = true;
  });
  assumeAtEnd(program, () => hasWrapped, "it did not run its shadow stack pass while compiling");
}

/** After compiling, so that these go around the wrappers that asc makes. */
export function wrapExports(
  binaryen: typeof Binaryen,
  module: Binaryen.Module,
  library: string,
): void {
  const hooks = `${library}in-arena/exports/`;
  const exported = Array.from({ length: module.getNumExports() }, (_, index) =>
    binaryen.getExportInfo(module.getExportByIndex(index)),
  );
  for (const { kind, name, value } of exported) {
    if (kind !== binaryen.ExternalFunction || name === "__setArgumentsLength") continue;
    const isRuntime = ["in-arena/hooks/", "exports/"].some((file) =>
      value.startsWith(library + file),
    );
    const role = isRuntime ? "RuntimeExport" : "Export";
    const { params, results } = binaryen.getFunctionInfo(module.getFunction(value));
    const operands = binaryen
      .expandType(params)
      .map((type, index) => module.local.get(index, type));
    const [saved, result] = [operands.length, operands.length + 1];
    const hasResult = results !== binaryen.none;
    const call = module.call(value, operands, results);
    const steps = [
      module.local.set(saved, module.call(`${hooks}before${role}`, [], binaryen.i64)),
      hasResult ? module.local.set(result, call) : call,
      module.call(`${hooks}after${role}`, [module.local.get(saved, binaryen.i64)], binaryen.none),
      hasResult ? module.local.get(result, results) : module.nop(),
    ];
    const locals = hasResult ? [binaryen.i64, results] : [binaryen.i64];
    const wrapper = `export:${hooks}${name}`;
    module.addFunction(wrapper, params, results, locals, module.block(null, steps, results));
    module.removeExport(name);
    module.addFunctionExport(wrapper, name);
  }
  module.addFunctionExport(`${hooks}useCollector`, USE_COLLECTOR_EXPORT);
}
