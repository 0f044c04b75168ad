// Holds the bound functions and libraries among the definitions to what a compiler declared.

import { claimsOf, type Claim } from "../layout/claims.js";
import type { Declaration } from "../layout/declarations.js";
import { compareSignatures, compareVariables, isComparable } from "./compare-signatures.js";
import type { Definitions } from "./definitions.js";
import type { SignatureReport, Unchecked } from "./report.js";

export type NamedClaim = Claim & { readonly name: string };

/** A function whose heap does not know its export goes by its name among the definitions. */
export function listClaims(definitions: Definitions | undefined): NamedClaim[] {
  return Object.entries(definitions ?? {}).flatMap(([key, value]) =>
    (claimsOf(value) ?? []).map((claim) => ({ ...claim, name: claim.name ?? key })),
  );
}

export function verifyClaims(
  claims: readonly NamedClaim[],
  declared: readonly Declaration[],
): { signatures: SignatureReport[]; unchecked: Unchecked[] } {
  const byName = new Map<string, Declaration>();
  for (const item of declared) {
    if (item.kind === "type" || item.kind === "constant") continue;
    if (item.kind === "unbound" && byName.has(item.name)) continue;
    byName.set(item.name, item);
    if (item.kind !== "unbound" && item.exportName) byName.set(item.exportName, item);
  }
  const signatures: SignatureReport[] = [];
  const unchecked: Unchecked[] = [];
  for (const claim of claims) {
    const { name } = claim;
    const item = byName.get(name);
    const actual = item && "signature" in item ? item.signature : undefined;
    if ("signature" in claim && actual && isComparable(claim.signature, actual))
      signatures.push({ name, mismatches: compareSignatures(name, claim.signature, actual) });
    else if ("variable" in claim && item?.kind === "variable" && item.type !== "text")
      signatures.push({ name, mismatches: compareVariables(name, claim.variable, item.type) });
    else unchecked.push({ name, reason: item?.kind === "unbound" ? item.reason : NOT_DECLARED });
  }
  return { signatures, unchecked };
}

export const NOT_DECLARED = "the compiler has no record of it";
