// The functions of the standard libraries whose part in an allocation is known by their names. Most
// have no DWARF, or were inlined, or hand the block on inside a struct, so their code would not tell.

import { TYPE_ARGUMENT_TAG } from "../../binary/dwarf/constants.js";
import type { Entry } from "../../binary/dwarf/entries.js";
import { originsOf } from "../../binary/dwarf/origins.js";
import { declarationOf } from "../../binary/dwarf/scopes.js";
import { adjustedTypeOf, isPointer, typeOf } from "../../binary/dwarf/type-entries.js";
import { pathOf } from "../../binary/dwarf/type-names.js";

const OPERATOR_NEW = /(?:^|::)operator new(\[\])?\(|^_Zn(?:w|(a))/;
/** These may get their block from posix_memalign, which does not return it. */
const ALIGNED_NEW = /^operator new(?:\[\])?\(.*align_val_t|__libcpp_aligned_alloc|new_aligned_impl/;
const DUPLICATE = /^_*strn?dup$/;
/** A member of `std::string`, and not a template that returns one. */
const STRING_MEMBER =
  /^std::\w+::basic_string<char, std::\w+::char_traits<char>, [\w:]+<char> ?>::[\w=+:[\]]+\(/;
const CPP_ALLOCATE = /^std::(?:\w+::)?allocator<.*>::allocate(?:\[abi:\w+\])?$/;
const MAKE_UNIQUE = /^std::(?:\w+::)?make_unique(?:\[abi:\w+\])?</;
/** All that these allocate, they allocate for their callers. */
const RUST_PLUMBING =
  /^<?alloc::(?:alloc::|raw_vec::|boxed::box_new_uninit$)|^_*(?:rust|rdl|rg)_(?:re)?alloc/;
const RUST_BUFFER = /^alloc::raw_vec::/;
const RUST_BOX = /^alloc::boxed::.*::(?:try_)?new(?:_uninit|_zeroed)?(?:_in)?</;

export type LibraryCall =
  /** The block holds values of this type, and nothing further out can say more. */
  | { readonly kind: "typed"; readonly type: Entry | "char" }
  /** It gives its caller the block. */
  | { readonly kind: "passes" };

/** Whether a function allocates one object or an array. Undefined if it is no `operator new`. */
export function formOfNew(name: string): "single" | "array" | undefined {
  const [whole, brackets, letter] = OPERATOR_NEW.exec(name) ?? [];
  if (!whole) return undefined;
  return (brackets ?? letter) ? "array" : "single";
}

/**
 * @param name That of a function that has just been given a new block.
 * @param calls Its inlined calls there, innermost first, and then itself. Empty without DWARF.
 */
export function libraryCallOf(name: string, calls: readonly Entry[]): LibraryCall | undefined {
  if (ALIGNED_NEW.test(name)) return { kind: "passes" };
  const paths = calls.map((call) => pathOf(originsOf(call).at(-1)));
  const allocate = calls[paths.findIndex((path) => CPP_ALLOCATE.test(path))];
  const pointer = allocate && typeOf(declarationOf(allocate));
  const element = pointer && isPointer(pointer) ? adjustedTypeOf(pointer) : undefined;
  if (element) return { kind: "typed", type: element };
  const owned = MAKE_UNIQUE.test(paths[0] ?? "") && typeArgumentOf(calls[0]!, "_Tp");
  if (owned) return { kind: "typed", type: owned };
  if (DUPLICATE.test(name) || STRING_MEMBER.test(name)) return { kind: "typed", type: "char" };

  for (const [depth, path] of paths.entries()) {
    const type =
      (RUST_BUFFER.test(path) || RUST_BOX.test(path)) && typeArgumentOf(calls[depth]!, "T");
    if (type) return { kind: "typed", type };
    if (!RUST_PLUMBING.test(path)) return undefined;
  }
  return paths.length > 0 || RUST_PLUMBING.test(name) ? { kind: "passes" } : undefined;
}

function typeArgumentOf(call: Entry, parameter: string): Entry | undefined {
  const argument = originsOf(call)
    .flatMap(({ children }) => children)
    .find(({ tag, name }) => tag === TYPE_ARGUMENT_TAG && name === parameter);
  return argument && adjustedTypeOf(argument);
}
