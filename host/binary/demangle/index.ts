import { UnknownForm } from "./cursor.js";
import { demangleItanium } from "./itanium.js";
import { demangleRustLegacy } from "./rust-legacy.js";
import { demangleRustV0 } from "./rust-v0.js";

/** What LLVM adds to a name when it moves a function between units, and how wasm-ld shows that. */
const LLVM_SUFFIX = /(\.llvm\.[0-9A-F]+| \(\.llvm\.[0-9A-F]+\))$/;
/** Binaryen writes a space or punctuation in a name as a backslash and two hex digits. */
const BINARYEN_ESCAPE = /\\([2-7][0-9a-f])/g;

/** A function's name as its author wrote it. A name in no known form is returned as it is. */
export function demangle(name: string): string {
  const plain = name
    .replace(BINARYEN_ESCAPE, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(LLVM_SUFFIX, "");
  try {
    if (plain.startsWith("_R")) return demangleRustV0(plain.slice(2));
    const rust = demangleRustLegacy(plain);
    return rust ?? (plain.startsWith("_Z") ? demangleItanium(plain.slice(2)) : plain);
  } catch (error) {
    if (error instanceof UnknownForm) return name;
    throw error;
  }
}
