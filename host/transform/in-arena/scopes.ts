// The code that a module with `@inArena` is compiled to, where it differs from asc's own.

import {
  Global,
  Type,
  TypeRef,
  getConstValueI32,
  type Class,
  type Element,
  type Function as FunctionInstance,
} from "assemblyscript";
import { assume } from "../assumptions.js";
import type { CodeGenerator } from "../code-generator.js";
import { override } from "../overrides.js";
import type { Surround } from "./bodies.js";
import type { ArenaRuntime } from "./runtime.js";

const STORE_PART = "~lib/staticarray/StaticArray<~lib/string/String>#__uset";

/** Opens a scope before a decorated function's body, and closes it after. */
export function scopeAround(runtime: ArenaRuntime, { signature }: FunctionInstance): Surround {
  const { module } = runtime.compiler;
  const { isManaged, classReference } = signature.returnType;
  return {
    before: () => runtime.call("scope/enter"),
    after({ saved, result }) {
      if (classReference && isStruct(classReference)) {
        const size = module.i32(classReference.nextMemoryOffset);
        return [runtime.call("scope/leaveWithStruct", [saved(), result(), size])];
      }
      const object = isManaged ? result() : module.i32(0);
      return [runtime.call("scope/leave", [saved(), object]), result()];
    },
  };
}

/** Makes `new` bump the arena's cursor in the constructor itself. */
export function inlineAllocations(runtime: ArenaRuntime): void {
  const { compiler } = runtime;
  const { module } = compiler;
  override(compiler, "makeAllocation", (original) => (instance) => {
    if (!instance.type.isManaged && !isStruct(instance)) return original(instance);
    compiler.currentType = instance.type;
    const size = module.i32(instance.nextMemoryOffset);
    return instance.type.isManaged
      ? runtime.call("hooks/newInstance", [size, module.i32(instance.id)])
      : runtime.call("hooks/newStruct", [size]);
  });
}

/** The collector has no barrier for globals, and a scope must know when to look at them. */
export function watchGlobals(runtime: ArenaRuntime, isDebug: boolean): void {
  const { compiler } = runtime;
  const { module } = compiler;
  const storing = forbidOtherGlobalStores(compiler);
  // Globals are initialised by the start function, outside any scope.
  override(
    compiler,
    "compileGlobal",
    (original) => (global) => storing(global, () => original(global)),
  );
  override(compiler, "makeGlobalAssignment", (original) => (global, value, valueType, tee) => {
    if (!global.type.isManaged) return original(global, value, valueType, tee);
    const stored = (): number => module.global_get(global.internalName, TypeRef.I32);
    const steps = [
      storing(global, () => original(global, value, valueType, false)),
      runtime.call("scope/noteGlobalStore"),
    ];
    if (isDebug) {
      const name = compiler.ensureStaticString(global.internalName.split("/").at(-1));
      steps.push(runtime.call("escapes/noteGlobal", [name, stored()]));
    }
    compiler.currentType = tee ? global.type : Type.void;
    return tee ? module.block(null, [...steps, stored()], TypeRef.I32) : module.block(null, steps);
  });
}

/** Gives the function within which alone an object may be stored in a global. */
function forbidOtherGlobalStores({
  module,
  program,
}: CodeGenerator): <T>(global: Element, compile: () => T) => T {
  const allowed: string[] = [];
  override(module, "global_set", (original) => (name, value) => {
    const global = program.elementsByName.get(name);
    const isUnseen = global instanceof Global && global.type.isManaged && !allowed.includes(name);
    assume(program, !isUnseen, "it stored an object in a global without makeGlobalAssignment()");
    return original(name, value);
  });
  return (global, compile) => {
    allowed.push(global.internalName);
    const compiled = compile();
    allowed.pop();
    return compiled;
  };
}

/**
 * asc joins the parts of a template literal in a static array, which would make them escape. The
 * collector never reads that array, and locals hold the parts, so they need no barrier.
 */
export function keepTemplatePartsLocal({ compiler }: ArenaRuntime): void {
  const literals: object[] = [];
  override(compiler, "compileTemplateLiteral", (original) => (literal, constraints) => {
    literals.push(literal);
    const code = original(literal, constraints);
    literals.pop();
    return code;
  });
  override(compiler, "makeCallDirect", (original) => (callee, operands, node, ...rest) => {
    const isPart = node === literals.at(-1) && callee.internalName === STORE_PART;
    if (!isPart) return original(callee, operands, node, ...rest);
    const [array, index, part] = operands as [number, number, number];
    compiler.currentType = Type.void;
    return compiler.module.store(4, array, part, TypeRef.I32, 4 * getConstValueI32(index));
  });
}

function isStruct(instance: Class): boolean {
  return instance.getMember("__reprC") !== null;
}
