// Rust's layer over its allocator, which is told each block's size and alignment.

import type { Role } from "../roles.js";
import type { Toolchain } from "./quirks.js";

/** rustc may put a path before these, mangled or not. `__rdl_` and `__rg_` are what they call. */
const named = (name: "alloc" | "dealloc" | "realloc" | "alloc_zeroed"): [Role, RegExp] => [
  `__rust_${name}`,
  new RegExp(`__(?:rust|rdl|rg)_${name}$`),
];

export const rust: Toolchain = (program) => ({
  // A `#[global_allocator]` is behind these. Only `__rdl_` is always the standard one.
  replaceable: program.functionsKnownAs(/__(?:rust|rg)_(?:(?:de|re)?alloc|alloc_zeroed)$/),
  roleNames: [named("alloc"), named("dealloc"), named("realloc"), named("alloc_zeroed")],
});
