// Moves the structs that held-structs.ts found into the objects that hold them. They lie after the
// fields, counted from the object's end, so a subclass moves none and `offsetof` stays as it was.
//
//   ┌────────┬────────┬─────────┬────────────────────┬──────────────────────┐
//   │ header │ fields │ padding │ the class's structs │ its base's structs   │
//   └────────┴────────┴─────────┴────────────────────┴──────────────────────┘

import type { Class, ExpressionRef, Expression } from "assemblyscript";
import { assumeAtEnd } from "./assumptions.js";
import type { CodeGenerator } from "./code-generator.js";
import { HEAP, LOAD, MEMORY, type Generated } from "./generated.js";
import type { HeldStruct } from "./held-structs.js";
import { override, variantOf } from "./overrides.js";
import { HEAP_ALIGN } from "./rewrite.js";

/** Declares the function that moves a new struct into its holder, and gives its name. */
export function declareEmbed(generated: Generated): string {
  // SAFETY: the word before a managed object is its size, in every runtime.
  return generated.declare(
    "embed",
    (
      name,
    ) => `export function ${name}(holder: usize, fromEnd: usize, made: usize, size: usize): usize {
      const address = holder + ${LOAD}<u32>(holder - 4) - fromEnd;
      ${MEMORY}.copy(address, made, size);
      ${HEAP}.free(made);
      return address;
    }`,
  );
}

export function embedStructs(
  compiler: CodeGenerator,
  structs: readonly HeldStruct[],
  embed: string,
): void {
  const { module, program } = compiler;
  /** From the object's end backwards. */
  const heldBy = (instance: Class | null): HeldStruct[] =>
    instance
      ? [
          ...heldBy(instance.base),
          ...structs.filter(({ holder }) => holder.declaration === instance.declaration),
        ]
      : [];

  const [enlarged, filled] = [new Set<Class>(), new Set<Class>()];
  assumeAtEnd(
    program,
    () => [...filled].every((instance) => enlarged.has(instance)),
    "it allocated an object without makeAllocation(), and so with no room for its structs",
  );

  override(compiler, "makeAllocation", (original) => (instance) => {
    const held = heldBy(instance);
    if (held.length === 0) return original(instance);
    enlarged.add(instance);
    const nextMemoryOffset = padded(instance.nextMemoryOffset) + roomFor(held);
    return original(variantOf(instance, { nextMemoryOffset }));
  });

  function moved(value: Expression, made: ExpressionRef): ExpressionRef {
    const struct = structs.find((each) => each.value === value);
    if (!struct) return made;
    const { currentFlow, currentType } = compiler;
    const holder = currentFlow.sourceFunction.parent as Class;
    const held = heldBy(holder);
    filled.add(holder);
    const operands = [
      module.local_get(currentFlow.lookupLocal("this")!.index, program.options.sizeTypeRef),
      module.i32(roomFor(held.slice(0, held.indexOf(struct) + 1))),
      made,
      module.i32(struct.type.layout.size),
    ];
    const address = compiler.makeCallDirect(program.requireFunction(embed), operands, value);
    compiler.currentType = currentType;
    return address;
  }

  override(
    compiler,
    "compileExpression",
    (original) =>
      (expression, ...rest) =>
        moved(expression, original(expression, ...rest)),
  );
}

function roomFor(structs: readonly HeldStruct[]): number {
  return structs.reduce((sum, { type }) => sum + padded(type.layout.size), 0);
}

function padded(size: number): number {
  return Math.ceil(size / HEAP_ALIGN) * HEAP_ALIGN;
}
