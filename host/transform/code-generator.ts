// asc's `Compiler`, which turns typed expressions into WebAssembly, with the private methods that
// the transforms override.

import {
  Compiler,
  type Expression,
  type ExpressionRef,
  type NewExpression,
  type ObjectLiteralExpression,
  type Source,
  type Type,
} from "assemblyscript";
import { onStart } from "./overrides.js";

export interface CodeGenerator extends Pick<Compiler, keyof Compiler> {
  /** The diagnostics that it will not give a second time. */
  readonly seen: Map<Source, unknown>;
  compileAssignment(target: Expression, value: Expression, expected: Type): ExpressionRef;
  compileNewExpression(node: NewExpression, expected: Type, constraints: number): ExpressionRef;
  compileObjectLiteral(node: ObjectLiteralExpression, expected: Type): ExpressionRef;
}

export const onCompile = onStart<CodeGenerator>(Compiler, "compile");
