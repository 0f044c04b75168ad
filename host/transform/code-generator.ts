// asc's `Compiler`, which turns typed expressions into WebAssembly, with the private methods that
// the transforms override.

import {
  Compiler,
  DiagnosticCode,
  type Expression,
  type ExpressionRef,
  type File,
  type Function as FunctionInstance,
  type NewExpression,
  type ObjectLiteralExpression,
  type Source,
  type TemplateLiteralExpression,
  type Type,
  type VariableLikeElement,
} from "assemblyscript";
import { onStart } from "./overrides.js";

/** A walk over the compiled functions. asc does not export the class. */
export type Pass = Pick<
  Compiler["shadowStack"],
  "walkFunctions" | "walkFunction" | "visit" | "visitCall" | "visitReturn" | "replaceCurrent"
>;

export interface CodeGenerator extends Pick<Compiler, keyof Compiler> {
  /** The diagnostics that it will not give a second time. */
  readonly seen: Map<Source, unknown>;
  compileFunctionBody(instance: FunctionInstance, statements: ExpressionRef[]): boolean;
  compileTemplateLiteral(node: TemplateLiteralExpression, constraints: number): ExpressionRef;
  compileModuleExports(file: File): void;
  makeGlobalAssignment(
    global: VariableLikeElement,
    value: ExpressionRef,
    valueType: Type,
    tee: boolean,
  ): ExpressionRef;
  compileAssignment(target: Expression, value: Expression, expected: Type): ExpressionRef;
  compileNewExpression(node: NewExpression, expected: Type, constraints: number): ExpressionRef;
  compileObjectLiteral(node: ObjectLiteralExpression, expected: Type): ExpressionRef;
}

/** asc takes whatever is thrown while it compiles for a crash of its own, so a refusal is reported. */
export const onCompile = onStart<CodeGenerator>(Compiler, "compile", (compiler, { message }) => {
  compiler.error(DiagnosticCode.User_defined_0, null, message);
  return compiler.module;
});
