// Frees a struct that was made only to be copied, as in `rect.origin = new Point2D()`.

import { Type, type ExpressionRef, type Function as FunctionInstance } from "assemblyscript";
import type { CodeGenerator } from "./code-generator.js";
import { reachableFields, type StructClass } from "./field-type.js";
import { override } from "./overrides.js";
import type { StructClasses } from "./struct-classes.js";

type Operands = ExpressionRef[] | null;

/** `solelyOwned` are the classes whose `new` gives the only reference to a heap block. */
export function freeTemporaries(
  compiler: CodeGenerator,
  structs: StructClasses,
  solelyOwned: readonly StructClass[],
): void {
  const { module, program } = compiler;
  const fresh = new Set<ExpressionRef>();

  function noted(made: ExpressionRef, assigned: readonly string[]): ExpressionRef {
    const { classReference } = compiler.currentType;
    if (structs.isVec(classReference)) fresh.add(made);
    const type = structs.of(classReference);
    if (!type || !solelyOwned.includes(type)) return made;
    // A setter that the user wrote could keep the address.
    const fields = reachableFields(type.fields).map(({ name }) => name);
    if (assigned.every((name) => fields.includes(name))) fresh.add(made);
    return made;
  }

  function thenFree(
    callee: FunctionInstance,
    operands: Operands,
    makeCall: (operands: Operands) => ExpressionRef,
  ): ExpressionRef {
    const made = operands?.at(-1);
    const type = made && fresh.has(made) ? structs.copiedBy(callee) : undefined;
    if (!operands || !made || !type) return makeCall(operands);

    const block = compiler.currentFlow.getTempLocal(type).index;
    const call = makeCall([
      ...operands.slice(0, -1),
      module.local_tee(block, made, false, type.toRef()),
    ]);
    const resultType = compiler.currentType;
    const address = module.local_get(block, type.toRef());
    const free = compiler.makeCallDirect(program.freeInstance, [address], callee.declaration);
    compiler.currentType = resultType;
    if (resultType === Type.void) return module.block(null, [call, free]);

    const result = compiler.currentFlow.getTempLocal(resultType).index;
    const ref = resultType.toRef();
    const steps = [module.local_set(result, call, false), free, module.local_get(result, ref)];
    return module.block(null, steps, ref);
  }

  override(
    compiler,
    "compileNewExpression",
    (original) =>
      (...args) =>
        noted(original(...args), []),
  );
  override(compiler, "compileObjectLiteral", (original) => (literal, expected) => {
    const assigned = literal.names.map(({ text }) => text);
    return noted(original(literal, expected), assigned);
  });
  override(
    compiler,
    "makeCallDirect",
    (original) =>
      (callee, operands, ...rest) =>
        thenFree(callee, operands, (given) => original(callee, given, ...rest)),
  );
  override(
    compiler,
    "makeCallInline",
    (original) =>
      (callee, operands, ...rest) =>
        thenFree(callee, operands, (given) => original(callee, given, ...rest)),
  );
}
