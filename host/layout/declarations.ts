// All that a header or a module offers its callers. Bindings are written from this, and `verify`
// holds signatures to it.

import type { Layout, Signature } from "./model.js";

interface Named {
  readonly name: string;
  /** The comment that goes with it in the source, without its markers. */
  readonly doc?: string;
}

/**
 * A struct, union or enum under its tag, or any type under a typedef's name. A typedef of a
 * function stands for a pointer to one.
 */
export interface TypeDeclaration extends Named {
  readonly kind: "type";
  readonly type: Layout;
}

/** A macro or an enumerator. Only a 64-bit integer is a bigint. */
export interface ConstantDeclaration extends Named {
  readonly kind: "constant";
  readonly value: number | bigint | boolean | string;
}

export interface FunctionDeclaration extends Named {
  readonly kind: "function";
  readonly signature: Signature;
  /** Where the module exports it under another name. */
  readonly exportName?: string;
  /** An AssemblyScript function with default values, which must be told how many arguments it has. */
  readonly hasDefaults?: true;
}

export interface VariableDeclaration extends Named {
  readonly kind: "variable";
  /** `"text"` is a `char[]` of unknown length. */
  readonly type: Layout | "text";
  readonly exportName?: string;
}

export interface UnboundDeclaration extends Named {
  readonly kind: "unbound";
  /** A clause such as "it is static, so no module exports it". */
  readonly reason: string;
  /** Of a function that is unbound only because it `spreads` a parameter. */
  readonly signature?: Signature;
}

export type Declaration =
  | TypeDeclaration
  | ConstantDeclaration
  | FunctionDeclaration
  | VariableDeclaration
  | UnboundDeclaration;

export interface Declarations {
  /** What the sizes hold for, such as `wasm32-wasi`, whichever version of the compiler was asked. */
  readonly target: string;
  /** In the order of the source. */
  readonly items: readonly Declaration[];
}

export const NEVER_DEFINED = "it is declared, and never defined";

/** A struct that is declared and never defined. A pointer to one is a handle. */
export function isIncomplete(type: Layout): boolean {
  return type.kind === "opaque" && type.reason === NEVER_DEFINED;
}

const DECLARED = /* @__PURE__ */ Symbol.for("linmem.declarations");

/** Lets the layouts of a header lead to all else that it declares, which takes longer to read. */
export function withDeclarations<T extends object>(
  layouts: T,
  read: () => Promise<Declarations>,
): T {
  return Object.defineProperty(layouts, DECLARED, { value: read });
}

export function declarationsBehind(layouts: unknown): (() => Promise<Declarations>) | undefined {
  return (layouts as { [DECLARED]?: () => Promise<Declarations> } | null | undefined)?.[DECLARED];
}
