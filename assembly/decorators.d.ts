// Tells editors about the decorators that linmem/transform reads. asc never sees this file.

interface ReprCOptions {
  /** All fields start at offset 0. */
  union?: boolean;
  /** `__attribute__((packed))`. */
  packed?: boolean;
  /** `#pragma pack(n)`. */
  pack?: i32;
  /** `__attribute__((aligned(n)))`. */
  align?: i32;
}

type FieldDecorator = (target: object, name: string) => void;

/** Gives a class the exact layout of a C struct or union. */
declare function reprC(
  options: ReprCOptions & { prototype?: never },
): (target: Constructor) => void;
declare function reprC(target: Constructor): void;
/** The lengths of an `InlineArray` or `CharArray` field, outermost first. Without one it is flexible. */
declare function array(...lengths: (i32 | null)[]): FieldDecorator;
/** Makes a field a bit-field. */
declare function bits(width: i32): FieldDecorator;
/** Raises a field's alignment. */
declare function aligned(align: i32): FieldDecorator;
/** The integer type that an enum field is stored as, in place of `i32`. */
declare function enumBase(type: unknown): FieldDecorator;
/** Makes a struct or union field an anonymous member, and any other field padding. */
declare function anonymous(target: object, name: string): void;
/** Bump-allocates all that a function or method allocates, and takes it back when that returns. */
declare function inArena(target: object, name: string, descriptor?: object): void;

// What the library uses of asc, and asc's own declarations leave out.
declare function unmanaged(classWithHiddenConstructor: object): void;
declare function final(classWithHiddenConstructor: object): void;
declare function __new(size: usize, id: u32): usize;
declare function __pin(address: usize): usize;
declare function __unpin(address: usize): void;
