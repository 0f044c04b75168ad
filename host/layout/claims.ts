// A bound function and a library each carry what they take their C signatures to be, so that `verify`
// finds those among a file's exports. The key is shared, since that file may load another linmem.

import type { Layout, Signature } from "./model.js";

const CLAIMS = /* @__PURE__ */ Symbol.for("linmem.claims");

export type Claim = { readonly isOfLibrary?: true } &
  /** Without a name, if the heap does not know the module's exports. */
  (
    | { readonly name: string | undefined; readonly signature: Signature }
    | { readonly name: string; readonly variable: Layout }
  );

export function withClaims<T extends object>(holder: T, list: () => Claim[]): T {
  return Object.defineProperty(holder, CLAIMS, { value: list });
}

export function claimsOf(holder: unknown): Claim[] | undefined {
  return (holder as { [CLAIMS]?: () => Claim[] } | null | undefined)?.[CLAIMS]?.();
}

export function hasClaims(holder: unknown): boolean {
  return typeof holder === "function" && CLAIMS in holder;
}
