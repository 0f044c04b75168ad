// The calls of three families of allocator, in common terms.

import type { Family, Role } from "../analysis/roles.js";

export type Original = (...args: number[]) => number;

/** An allocator, as the checker itself uses it. */
export interface Source {
  readonly name: string;
  readonly family: Family;
  readonly allocate: Original;
  /** A program that never frees may have none. */
  readonly free: Original | undefined;
  /** The bytes at the end of each request that linmem's tracker added for itself. */
  readonly trailer: number;
}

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

/** What Rust says the block was allocated with. */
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
