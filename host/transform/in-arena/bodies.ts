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
  /** Whether a return that is made now belongs to a function that is surrounded. */
  let isSurrounded = false;

  function compiling<T>(surrounded: boolean, compile: () => T): T {
    const outer = isSurrounded;
    isSurrounded = surrounded;
    const compiled = compile();
    isSurrounded = outer;
    return compiled;
  }

  override(
    module,
    "return",
    (original) =>
      (value = 0) =>
        isSurrounded ? module.br(END, 0, value) : original(value),
  );
  // An expression has no return of its own. For one such as `Color[c]`, asc builds a function aside.
  override(
    compiler,
    "compileExpression",
    (original) =>
      (...args) =>
        compiling(false, () => original(...args)),
  );

  override(compiler, "compileFunctionBody", (original) => (instance, statements) => {
    const surrounds = compiler.currentFlow.isInline ? [] : surroundsOf(instance);
    if (surrounds.length === 0) return compiling(false, () => original(instance, statements));

    const inner: ExpressionRef[] = [];
    if (!compiling(true, () => original(instance, inner))) return false;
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
