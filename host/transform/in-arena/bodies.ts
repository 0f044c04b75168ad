// Puts code around the bodies of functions, so that it runs whichever way they return.

import {
  Type,
  TypeRef,
  type ExpressionRef,
  type Function as FunctionInstance,
} from "assemblyscript";
import { assume } from "../assumptions.js";
import type { CodeGenerator } from "../code-generator.js";
import { override } from "../overrides.js";
import { newPass } from "./outlines.js";

/** Each is an expression that may be asked for more than once. */
export interface Finished {
  /** What `before` gave. */
  readonly saved: () => ExpressionRef;
  readonly result: () => ExpressionRef;
}

export interface Surround {
  /** Gives a u64. */
  before(): ExpressionRef;
  /** Statements that end in the function's result, if it has one. */
  after(finished: Finished): ExpressionRef[];
}

/** `surroundsOf` gives what goes around a function, outermost first. */
export function surroundBodies(
  compiler: CodeGenerator,
  surroundsOf: (instance: FunctionInstance) => readonly Surround[],
): void {
  const { module } = compiler;
  const END = "~linmem/end";
  const surrounded = new Set<FunctionInstance>();

  override(module, "return", (original) => (value = 0) => {
    const isSurrounded = surrounded.has(compiler.currentFlow.targetFunction);
    return isSurrounded ? module.br(END, 0, value) : original(value);
  });

  override(compiler, "compileFunctionBody", (original) => (instance, statements) => {
    const surrounds = compiler.currentFlow.isInline ? [] : surroundsOf(instance);
    if (surrounds.length === 0) return original(instance, statements);

    const inner: ExpressionRef[] = [];
    surrounded.add(instance);
    const isCompiled = original(instance, inner);
    surrounded.delete(instance);
    if (!isCompiled) return false;
    assume(
      compiler.program,
      !hasReturn(compiler, inner),
      "it made a return without Module#return()",
    );

    const { returnType } = instance.signature;
    const type = returnType.toRef();
    const body = surrounds.reduceRight(
      (code, surround) => {
        const saved = instance.addLocal(Type.u64).index;
        const result = returnType === Type.void ? undefined : instance.addLocal(returnType).index;
        const steps = [
          module.local_set(saved, surround.before(), false),
          result === undefined ? code : module.local_set(result, code, false),
          ...surround.after({
            saved: () => module.local_get(saved, TypeRef.I64),
            result: () => (result === undefined ? module.nop() : module.local_get(result, type)),
          }),
        ];
        return module.block(null, steps, type);
      },
      module.block(END, inner, type),
    );
    statements.push(body);
    return true;
  });
}

/** A return that is left would skip what comes after the body. */
function hasReturn(compiler: CodeGenerator, statements: readonly ExpressionRef[]): boolean {
  const pass = newPass(compiler);
  let isFound = false;
  override(pass, "visitReturn", () => () => void (isFound = true));
  for (const statement of statements) pass.visit(statement);
  return isFound;
}
