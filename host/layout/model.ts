// The one type model. TypeScript definitions, `@reprC` classes and debug information all become
// this data, and everything else in linmem reads only this.

/** Carries a layout's TypeScript type. It never exists at run time. */
export declare const inferred: unique symbol;

interface Sized {
  readonly name: string;
  readonly size: number;
  readonly align: number;
}

export type ScalarValue = number | bigint | boolean;

export interface ScalarLayout<V extends ScalarValue = ScalarValue> extends Sized {
  readonly kind: "scalar";
  readonly encoding: "signed" | "unsigned" | "float" | "bool";
  readonly bigEndian: boolean;
  readonly [inferred]?: V;
}

export interface EnumLayout<
  V extends number | bigint = number | bigint,
  Names extends string = string,
> extends Sized {
  readonly kind: "enum";
  readonly base: ScalarLayout<V>;
  readonly values: Readonly<Record<Names, V>>;
  /** Whether a value without a name is valid, as in a set of flags. */
  readonly open: boolean;
}

export interface PointerLayout<
  Target = unknown,
  V extends number | bigint = number | bigint,
> extends Sized {
  readonly kind: "pointer";
  /** What is at the address: data, a C string, or a function (the value is a table index). */
  readonly to: "data" | "string" | "function";
  /** The type pointed at, or null where it is unknown (`void *`). */
  readonly target: Layout | null;
  /** In a signature: whether the function may write through it, where that is declared. */
  readonly access?: "const" | "mut";
  /** In a signature: set where the language rules out a null pointer. */
  readonly nonNull?: true;
  /** What the function at the end of it takes and gives, where that is known. */
  readonly signature?: Signature;
  readonly [inferred]?: { target: Target; value: V };
}

/** What a function takes and gives, as its source declares it. */
export interface Signature {
  readonly parameters: readonly Layout[];
  readonly result: Layout | undefined;
  /** One for each parameter. It is empty where the source gives none. */
  readonly names: readonly string[];
  readonly variadic?: true;
  /** Set where it takes a struct's fields as separate parameters, as rustc once compiled it. */
  readonly spreads?: true;
}

export interface ArrayLayout<Element extends Layout = Layout> extends Sized {
  readonly kind: "array";
  readonly element: Element;
  /** 0 for a flexible array member. */
  readonly length: number;
  readonly flexible: boolean;
}

/** `char[N]` holding text. */
export interface CharsLayout extends Sized {
  readonly kind: "chars";
}

/** Bytes whose meaning linmem does not model. */
export interface OpaqueLayout extends Sized {
  readonly kind: "opaque";
  readonly reason: string;
}

/** Where a bit-field lies within the bytes that it touches. Bit 0 is the least significant. */
export interface BitRange {
  readonly offset: number;
  readonly width: number;
}

export interface Field {
  /** Empty for an anonymous struct or union, whose members count as the parent's. */
  readonly name: string;
  readonly type: Layout;
  readonly offset: number;
  /** The bytes that the field touches. */
  readonly size: number;
  readonly bits?: BitRange;
}

export interface RecordLayout<
  Kind extends "struct" | "union" = "struct" | "union",
  M = Members,
> extends Sized {
  readonly kind: Kind;
  readonly fields: readonly Field[];
  /** Set where `align` was worked out from offsets, because the source did not record it. */
  readonly alignInferred?: true;
  /** Set where a call passes it by address however little it holds, as C++ does with some classes. */
  readonly indirect?: true;
  /** Set where a call passes its bytes as this number, as Rust does with some unions. */
  readonly passedAs?: ScalarLayout;
  /** The offset of a field, given as a path such as `"origin.y"` or `"points[2].x"`. */
  offsetOf(path: string): number;
  readonly [inferred]?: M;
}

export type StructLayout<M = Members> = RecordLayout<"struct", M>;
export type UnionLayout<M = Members> = RecordLayout<"union", M>;

export interface Variant {
  readonly name: string;
  readonly discriminant: number | bigint;
  /** Offsets count from the start of the tagged union. */
  readonly fields: readonly Field[];
}

export interface TaggedLayout<Cases = Readonly<Record<string, Members>>> extends Sized {
  readonly kind: "tagged";
  readonly tag: Field;
  readonly variants: readonly Variant[];
  readonly alignInferred?: true;
  readonly [inferred]?: Cases;
}

export type Layout =
  | ScalarLayout
  | EnumLayout
  | PointerLayout
  | ArrayLayout
  | CharsLayout
  | OpaqueLayout
  | RecordLayout<"struct", unknown>
  | RecordLayout<"union", unknown>
  | TaggedLayout<unknown>;

/** A struct or union, whatever its members. */
export type AnyRecord = RecordLayout<"struct", unknown> | RecordLayout<"union", unknown>;

/** A member's type with the attributes that affect its place in a struct. */
export interface Member<T extends Layout = Layout, Named extends boolean = boolean> {
  readonly kind: "member";
  readonly type: T;
  readonly named: Named;
  readonly bitWidth?: number;
  readonly minAlign?: number;
}

export type Members = Readonly<Record<string, Layout | Member>>;

export function isRecord(type: Layout): type is AnyRecord {
  return type.kind === "struct" || type.kind === "union";
}

const KINDS: ReadonlySet<unknown> = /* @__PURE__ */ new Set<Layout["kind"]>([
  "scalar",
  "enum",
  "pointer",
  "array",
  "chars",
  "opaque",
  "struct",
  "union",
  "tagged",
]);

export function isLayout(value: unknown): value is Layout {
  const candidate = value as Partial<Layout> | null | undefined;
  return KINDS.has(candidate?.kind) && typeof candidate?.size === "number";
}
