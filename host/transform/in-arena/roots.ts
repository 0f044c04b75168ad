// asc stores every managed local and argument on a shadow stack, for the collector to find. Once
// allocation is a bump, those stores are most of what is left. This drops each one that the
// collector cannot miss: it takes no step while the value matters, or the value is there already.
//
// That takes the whole call graph, so the shadow stack must be asc's last pass to make a function.

import {
  DiagnosticCode,
  Function as FunctionInstance,
  TypeRef,
  getCallOperandAt,
  type ExpressionRef,
  type Program,
} from "assemblyscript";
import { lastAtMost } from "../../sorted.js";
import { assume } from "../assumptions.js";
import type { CodeGenerator } from "../code-generator.js";
import { override } from "../overrides.js";
import { newPass, outlineFunctions, type Call, type Outline, type Root } from "./outlines.js";

const COLLECTOR_STEP = "~lib/rt/itcms/step";
/** Up to this size, stores clear a frame sooner than `memory.fill`, which calls into the engine. */
const LARGEST_STORED_FRAME = 256;

/** Returns a check for when compiling ends, after which other transforms may add what they like. */
export function trimShadowStack(compiler: CodeGenerator): () => void {
  const { module, program, shadowStack } = compiler;
  let late: string | undefined;

  override(shadowStack, "walkModule", (original) => () => {
    const outlines = outlineFunctions(compiler);
    const unknown = findUnknown(outlines, program);
    if (unknown) {
      const message = `@inArena keeps the whole shadow stack, which is slower, because linmem cannot find the function ${unknown} in this compiler's output`;
      compiler.warning(DiagnosticCode.User_defined_0, null, message);
      return original();
    }
    const needless = findNeedless(outlines, program);
    const pass = newPass(compiler);
    override(pass, "visitCall", () => (call) => {
      if (needless.has(call)) pass.replaceCurrent(getCallOperandAt(call, 0));
    });
    pass.walkFunctions();
    original();
    override(module, "addFunction", (add) => (name, ...rest) => {
      late ??= name;
      return add(name, ...rest);
    });
  });

  override(shadowStack, "makeStackFill", (original) => (size, statements) => {
    if (size > LARGEST_STORED_FRAME) return original(size, statements);
    for (let offset = 0; offset < size; offset += 8) {
      const frame = module.global_get("~lib/memory/__stack_pointer", TypeRef.I32);
      statements.push(
        size - offset >= 8
          ? module.store(8, frame, module.i64(0), TypeRef.I64, offset)
          : module.store(4, frame, module.i32(0), TypeRef.I32, offset),
      );
    }
  });

  return () => assume(program, !late, `it compiled ${late} after its shadow stack pass`);
}

/** A function that the search needs and cannot see. It would seem never to reach the collector. */
function findUnknown(outlines: Map<string, Outline>, program: Program): string | undefined {
  if (!program.elementsByName.has(COLLECTOR_STEP)) return COLLECTOR_STEP;
  return [...outlines.values()]
    .flatMap(({ calls }) => calls)
    .find(({ callee }) => callee !== undefined && !outlines.has(callee))?.callee;
}

function findNeedless(outlines: Map<string, Outline>, program: Program): Set<ExpressionRef> {
  const collecting = findCollecting(outlines, program.abortInstance?.internalName);
  const needless = new Set<ExpressionRef>();
  for (const [name, outline] of outlines) {
    const instance = program.instancesByName.get(name);
    const signature = instance instanceof FunctionInstance ? instance.signature : undefined;
    const managedParameters = signature?.getManagedOperandIndices() ?? [];
    const steps = outline.calls.filter((call) => collects(call, collecting)).map(({ at }) => at);

    /** Whether the caller or a store here has put every value of a local on the stack. */
    const isOnStack = (local: number): boolean =>
      (local >= outline.parameterCount || managedParameters.includes(local)) &&
      (outline.sets.get(local) ?? []).every(({ isRooted }) => isRooted);
    const isNeeded = ({ from, to, local }: Root): boolean => {
      if (!hasBetween(steps, from, to)) return false;
      if (local === undefined || !isOnStack(local)) return true;
      return (outline.sets.get(local) ?? []).some(({ at }) => at > from && at <= to);
    };
    for (const root of outline.roots) if (!isNeeded(root)) needless.add(root.marker);
  }
  return needless;
}

/** The functions in which the collector may take a step. An import may call the module back. */
function findCollecting(outlines: Map<string, Outline>, abort: string | undefined): Set<string> {
  const callers = new Map<string | undefined, string[]>();
  for (const [name, { calls }] of outlines) {
    for (const { callee } of calls) {
      if (!callers.has(callee)) callers.set(callee, []);
      callers.get(callee)!.push(name);
    }
  }
  // Nothing of the callers is used after an abort.
  const imports = [...outlines].filter(([name, { isImport }]) => isImport && name !== abort);
  const collecting = new Set([
    COLLECTOR_STEP,
    ...imports.map(([name]) => name),
    ...(callers.get(undefined) ?? []),
  ]);
  for (const name of collecting) callers.get(name)?.forEach((caller) => collecting.add(caller));
  return collecting;
}

function collects({ callee }: Call, collecting: ReadonlySet<string>): boolean {
  return callee === undefined || collecting.has(callee);
}

/** Whether an ascending list has a number that is over `from` and at most `to`. */
function hasBetween(sorted: readonly number[], from: number, to: number): boolean {
  const last = sorted[lastAtMost(sorted, to)];
  return last !== undefined && last > from && last <= to;
}
