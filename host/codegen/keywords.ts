// The names that each language keeps for itself.

import { identifiers, type Spelling } from "./names.js";

const JAVASCRIPT = `arguments await break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw
  true try typeof undefined var void while with yield`;

const SCALARS = "bool u8 i8 u16 i16 u32 i32 u64 i64 f32 f64 v128";

/** With everything that emitted definitions may import. */
const TS_WORDS = `${JAVASCRIPT} ${SCALARS} globalThis u128 i128 aligned
  anonymous array bigEndian bits cString chars enumeration functionPointer longDouble opaque padding
  pointer struct taggedUnion union wasm64 withAlignment`;

export const TS_CONSTANTS = identifiers(TS_WORDS);
/** Bindings import and declare more, and a handle's name is a type's too. */
export const BINDING_NAMES = identifiers(`${TS_WORDS} callback connect constPointer functions
  Functions handle library linmem mutPointer mutString signature variables any as bigint boolean infer
  Infinity keyof NaN never NonNullable number object readonly string symbol unique unknown exports
  require`);
export const PARAMETER_NAMES = identifiers(JAVASCRIPT);

/** Any key can be quoted, but JavaScript would move one like "0" to the front. */
export const TS_KEYS: Spelling = {
  accepts: (name) => !/^\d*$/.test(name),
  escape: (name) => `_${name}`,
};

const AS_KEYWORDS = `${JAVASCRIPT} abstract async constructor declare get override readonly set`;
/** Hooks of the compiler and the library, and what the transform generates. */
const AS_INTERNALS = /^__(linmem|Length|visit|is[A-Z]|reprC|align|initialize|size|zero)/;

export const AS_MEMBERS = identifiers(AS_KEYWORDS, AS_INTERNALS);
export const AS_TYPES = identifiers(
  `${AS_KEYWORDS} ${SCALARS} as from is keyof module namespace of type auto boolean isize number
  string usize CStr CharArray FunctionPointer InlineArray Pointer`,
  AS_INTERNALS,
);

const C_KEYWORDS = `alignas alignof asm auto bool break case char const constexpr continue default
  do double else enum extern false float for goto if inline int long nullptr register restrict return
  short signed sizeof static static_assert struct switch thread_local true typedef typeof
  typeof_unqual union unsigned void volatile while NULL offsetof max_align_t ptrdiff_t size_t wchar_t
  unix linux EMSCRIPTEN _Accum _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Decimal32 _Decimal64
  _Decimal128 _ExtInt _Float16 _Fract _Generic _ILP32 _Imaginary _LP64 _Noreturn _Nonnull _Nullable
  _Nullable_result _Null_unspecified _Pragma _Sat _Static_assert _Thread_local __alignof __asm
  __attribute __auto_type __bf16 __bool_true_false_are_defined __cdecl __complex __const __cplusplus
  __declspec __fastcall __float128 __fp16 __ibm128 __imag __inline __int128 __int128_t __pascal __real
  __regcall __restrict __signed __stdcall __thiscall __thread __typeof __uint128_t __unix __vectorcall
  __volatile __wasm __wasm32 __wasm64`;

/** wasi-libc's <stdint.h> defines these as well. */
const WASI_TYPES = "iovec suseconds_t time_t timespec timeval";

/** The compiler's macros and builtins, and what <stdint.h> and <stddef.h> define. */
const C_PATTERNS = [
  /^__\w+__$/,
  /^__(builtin_|has_|need_|[A-Z]{2})/,
  /^_[A-Z_]+_[HT]$/,
  /^u?int(_least|_fast)?(\d+|ptr|max)_t$/,
  /^(U?INT(_LEAST|_FAST)?(\d+|PTR|MAX)|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MIN|MAX|C|WIDTH)$/,
];

export const C_NAMES = identifiers(
  `${C_KEYWORDS} ${WASI_TYPES}`,
  new RegExp(C_PATTERNS.map(({ source }) => source).join("|")),
);
