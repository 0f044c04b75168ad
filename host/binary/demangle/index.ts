import { demangleRustLegacy } from "./rust-legacy.js";

/** A function's name as its author wrote it. A name in no known form is returned as it is. */
export function demangle(name: string): string {
  return demangleRustLegacy(name) ?? name;
}
