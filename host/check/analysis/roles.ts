// The functions that make up an allocator, and the names that they go by.

import { ValueType } from "../../binary/imports.js";
import type { Signature } from "../decode/outline.js";
import type { AllocatorRole } from "../model.js";

export type Role = AllocatorRole | "__alloc" | "__free" | "__realloc" | "__reset";
export type Family = "c" | "rust" | "assemblyscript";

interface RoleFacts {
  readonly family: Family;
  readonly params: number;
  readonly results: number;
  readonly names: RegExp;
}

function c(names: string, params: number, results: number): RoleFacts {
  const pattern = `^(?:_|dl|emmalloc_|emscripten_builtin_|__libc_)?(?:${names})$`;
  return { family: "c", params, results, names: new RegExp(pattern) };
}

/** rustc may put a path before these, mangled or not. `__rdl_` and `__rg_` are what they call. */
function rust(name: string, params: number, results: number): RoleFacts {
  return { family: "rust", params, results, names: new RegExp(`__(?:rust|rdl|rg)_${name}$`) };
}

function assemblyScript(name: string, params: number, results: number): RoleFacts {
  const names = new RegExp(`^~lib/rt/(?:tlsf|stub)/${name}$`);
  return { family: "assemblyscript", params, results, names };
}

export const ROLES: Readonly<Record<Role, RoleFacts>> = {
  malloc: c("malloc", 1, 1),
  free: c("free", 1, 0),
  calloc: c("calloc", 2, 1),
  realloc: c("realloc", 2, 1),
  aligned_alloc: c("aligned_alloc|memalign", 2, 1),
  posix_memalign: c("posix_memalign", 3, 1),
  malloc_usable_size: c("malloc_usable_size|usable_size", 1, 1),
  __rust_alloc: rust("alloc", 2, 1),
  __rust_dealloc: rust("dealloc", 3, 0),
  __rust_realloc: rust("realloc", 4, 1),
  __rust_alloc_zeroed: rust("alloc_zeroed", 2, 1),
  __alloc: assemblyScript("__alloc", 1, 1),
  __free: assemblyScript("__free", 1, 0),
  __realloc: assemblyScript("__realloc", 2, 1),
  __reset: assemblyScript("__reset", 0, 0),
};

/** The roles through which the checker itself gets and returns a family's blocks. */
export const ALLOCATING: readonly Role[] = [
  "malloc",
  "__rust_alloc",
  "__rust_alloc_zeroed",
  "__alloc",
];
export const FREEING: readonly Role[] = ["free", "__rust_dealloc", "__free"];

export function fits(role: Role, { params, results }: Signature): boolean {
  return (
    params.length === ROLES[role].params &&
    results.length === ROLES[role].results &&
    [...params, ...results].every((type) => type === ValueType.i32)
  );
}

export function roleNamed(name: string | undefined, signature: Signature): Role | undefined {
  return (Object.keys(ROLES) as Role[]).find(
    (role) => fits(role, signature) && ROLES[role].names.test(name ?? ""),
  );
}
