// The functions that make up an allocator's interface.

import type { AllocatorRole } from "./model.js";

export type Role = AllocatorRole | "__alloc" | "__free" | "__realloc" | "__reset";
/** The functions of one family take each other's blocks. */
export type Family = "c" | "sized" | "resettable";

interface RoleFacts {
  readonly family: Family;
  /** How many `i32` it takes and returns. */
  readonly params: number;
  readonly results: number;
}

export const ROLES: Readonly<Record<Role, RoleFacts>> = {
  malloc: { family: "c", params: 1, results: 1 },
  free: { family: "c", params: 1, results: 0 },
  calloc: { family: "c", params: 2, results: 1 },
  realloc: { family: "c", params: 2, results: 1 },
  aligned_alloc: { family: "c", params: 2, results: 1 },
  posix_memalign: { family: "c", params: 3, results: 1 },
  malloc_usable_size: { family: "c", params: 1, results: 1 },
  __rust_alloc: { family: "sized", params: 2, results: 1 },
  __rust_dealloc: { family: "sized", params: 3, results: 0 },
  __rust_realloc: { family: "sized", params: 4, results: 1 },
  __rust_alloc_zeroed: { family: "sized", params: 2, results: 1 },
  __alloc: { family: "resettable", params: 1, results: 1 },
  __free: { family: "resettable", params: 1, results: 0 },
  __realloc: { family: "resettable", params: 2, results: 1 },
  __reset: { family: "resettable", params: 0, results: 0 },
};

/** The roles through which the checker itself gets and returns a family's blocks. */
export const ALLOCATING: readonly Role[] = [
  "malloc",
  "__rust_alloc",
  "__rust_alloc_zeroed",
  "__alloc",
];
export const FREEING: readonly Role[] = ["free", "__rust_dealloc", "__free"];

/** A call of any role, in common terms. */
export type Request =
  | {
      readonly kind: "allocate";
      readonly size: number;
      readonly align: number;
      readonly zeroed?: boolean;
      /** Where posix_memalign puts the address. */
      readonly into?: number;
    }
  | {
      readonly kind: "resize";
      readonly address: number;
      readonly size: number;
      readonly align: number;
      readonly claim?: Claim;
    }
  | { readonly kind: "free"; readonly address: number; readonly claim?: Claim }
  | { readonly kind: "measure"; readonly address: number }
  | { readonly kind: "reset" };

/** What a caller of the sized family says that the block was allocated with. */
export interface Claim {
  readonly size: number;
  readonly align: number;
}

/** The arguments are unsigned. */
export function requestOf(role: Role, a: number, b: number, c: number, d: number): Request {
  switch (role) {
    case "malloc":
    case "__alloc":
      return { kind: "allocate", size: a, align: 1 };
    case "calloc":
      return { kind: "allocate", size: a * b, align: 1, zeroed: true };
    case "aligned_alloc":
      return { kind: "allocate", size: b, align: a };
    case "posix_memalign":
      return { kind: "allocate", size: c, align: b, into: a };
    case "__rust_alloc":
    case "__rust_alloc_zeroed":
      return { kind: "allocate", size: a, align: b, zeroed: role === "__rust_alloc_zeroed" };
    case "realloc":
    case "__realloc":
      return a === 0
        ? { kind: "allocate", size: b, align: 1 }
        : { kind: "resize", address: a, size: b, align: 1 };
    case "__rust_realloc":
      return { kind: "resize", address: a, size: d, align: c, claim: { size: b, align: c } };
    case "free":
    case "__free":
      return { kind: "free", address: a };
    case "__rust_dealloc":
      return { kind: "free", address: a, claim: { size: b, align: c } };
    case "malloc_usable_size":
      return { kind: "measure", address: a };
    case "__reset":
      return { kind: "reset" };
  }
}
