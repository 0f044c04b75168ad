// The code that a module with `@inArena` is compiled to, where it differs from asc's own.

import { Type, TypeRef, type Class, type Function as FunctionInstance } from "assemblyscript";
import { override } from "../overrides.js";
import type { Surround } from "./bodies.js";
import type { ArenaRuntime } from "./runtime.js";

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
    // First, since that may lead to other constructors, and asc inlines nothing into itself.
    runtime.compile(instance.type.isManaged ? "hooks/newObjectSlowly" : "hooks/newStructSlowly");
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
  override(compiler, "makeGlobalAssignment", (original) => (global, value, valueType, tee) => {
    if (!global.type.isManaged) return original(global, value, valueType, tee);
    const stored = (): number => module.global_get(global.internalName, TypeRef.I32);
    const steps = [
      original(global, value, valueType, false),
      runtime.call("scope/noteGlobalStore"),
    ];
    if (isDebug) {
      const name = compiler.ensureStaticString(global.internalName.split("/").at(-1)!);
      steps.push(runtime.call("escapes/noteGlobal", [name, stored()]));
    }
    compiler.currentType = tee ? global.type : Type.void;
    return tee ? module.block(null, [...steps, stored()], TypeRef.I32) : module.block(null, steps);
  });
}

function isStruct(instance: Class): boolean {
  return instance.getMember("__reprC") !== null;
}
