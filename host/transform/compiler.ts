// The parts of AssemblyScript's compiler that its type declarations make awkward to reach.

import * as compiler from "assemblyscript";
import {
  DiagnosticCode,
  Node,
  type NamedTypeNode,
  type Parser,
  type Program,
  type Range,
} from "assemblyscript";
import type Binaryen from "assemblyscript/binaryen";

/** Declared as const enums, whose values would be fixed at our build and not the user's. */
export const {
  BinaryOp,
  CommonFlags,
  Constraints,
  DecoratorFlags,
  DiagnosticCategory,
  ExpressionId,
  Feature,
  ReportMode,
  SideEffects,
  SourceKind,
  Token,
} = compiler as unknown as {
  BinaryOp: Record<"EqI32", number>;
  CommonFlags: Record<
    "Const" | "Static" | "Readonly" | "Private" | "Protected" | "Constructor" | "Set" | "Ambient",
    number
  >;
  Constraints: Record<"ConvImplicit", number>;
  DecoratorFlags: Record<"Inline", number>;
  DiagnosticCategory: Record<"Error", number>;
  ExpressionId: Record<
    | "Block"
    | "If"
    | "Return"
    | "Drop"
    | "Call"
    | "CallIndirect"
    | "LocalGet"
    | "LocalSet"
    | "GlobalSet",
    number
  >;
  Feature: Record<"Threads", number>;
  ReportMode: Record<"Swallow", number>;
  SideEffects: Record<"Calls", number>;
  SourceKind: Record<"UserEntry", number>;
  Token: Record<"Equals", number>;
};

/** asc puts these on a transform's prototype before it constructs it. */
export abstract class Transform {
  declare readonly program: Program;
  declare readonly baseDir: string;
  declare readonly binaryen: typeof Binaryen;
}

/** A mistake in the user's source, which asc shows at its line. */
export class SourceError extends Error {
  constructor(
    readonly node: { readonly range: Range },
    message: string,
  ) {
    super(message);
  }
}

/** Runs `action`. A SourceError is reported through asc and gives undefined. */
export function reporting<T>(parser: Parser, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    // asc drops a diagnostic that it has already shown at the same place.
    parser.error(DiagnosticCode.User_defined_0, error.node.range, error.message);
    return undefined;
  }
}

export function namedType(name: string, range: Range): NamedTypeNode {
  return Node.createNamedType(Node.createSimpleTypeName(name, range), null, false, range);
}
