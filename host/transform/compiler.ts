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

/** The constants that this compiler lacks. As `undefined`, a flag would test false in silence. */
export const missingConstants: string[] = [];

/** asc declares these as const enums, whose values would be fixed at our build and not the user's. */
function constants<Name extends string>(of: string, names: Name[]): Record<Name, number> {
  const values = (Reflect.get(compiler, of) ?? {}) as Record<Name, number>;
  missingConstants.push(
    ...names.filter((name) => !(name in values)).map((name) => `${of}.${name}`),
  );
  return values;
}

export const BinaryOp = constants("BinaryOp", ["EqI32"]);
export const CommonFlags = constants("CommonFlags", [
  "Const",
  "Static",
  "Readonly",
  "Private",
  "Protected",
  "Constructor",
  "Set",
  "Ambient",
  "Compiled",
]);
export const Constraints = constants("Constraints", ["ConvImplicit"]);
export const DecoratorFlags = constants("DecoratorFlags", ["Inline"]);
export const DiagnosticCategory = constants("DiagnosticCategory", ["Error"]);
export const ExpressionId = constants("ExpressionId", [
  "Block",
  "If",
  "Return",
  "Drop",
  "Call",
  "CallIndirect",
  "LocalGet",
  "LocalSet",
  "GlobalSet",
]);
export const Feature = constants("Feature", ["Threads"]);
export const ReportMode = constants("ReportMode", ["Swallow"]);
export const SideEffects = constants("SideEffects", ["Calls"]);
export const SourceKind = constants("SourceKind", ["UserEntry"]);
export const Token = constants("Token", ["Equals"]);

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
