import * as linmem from "linmem";
import * as check from "linmem/check";
import * as codegen from "linmem/codegen";
import * as header from "linmem/header";
import * as snapshot from "linmem/snapshot";
import * as vitest from "linmem/vitest";

const samples = { number: linmem.f64,big: linmem.u64,flag: linmem.bool,list: linmem.array(linmem.Point2D, 2),name: linmem.chars(4),raw: linmem.opaque("Raw", 4, 4),next: linmem.pointer(linmem.u8),text: linmem.cString,kind: linmem.enumeration("Kind", linmem.u8, { one: 1 }),either: linmem.union("Either", { int: linmem.i32, float: linmem.f32 }),maybe: linmem.option(linmem.i32) };
const Sample = linmem.struct("Sample", samples);
type Sample = typeof Sample;
declare function some<T>(): T;

type Attempt$0<T, E extends linmem.LinmemError> = { readonly ok: true; readonly value: T; } | { readonly ok: false; readonly error: E; };
type Pointee$1 = linmem.Layout | (() => void) | null;
type Members$2 = Readonly<Record<string, linmem.Layout | linmem.Member>>;
type ScalarValue$3 = number | bigint | boolean;
type NoFields$4 = Record<never, never>;
type SliceLayout$5<T> = linmem.StructLayout<{ address: linmem.PointerLayout<T, number>; byteLength: typeof linmem.u32; }>;
type TextByte$6 = any;
type AnonymousKeys$10<M> = { [K in keyof M]: M[K] extends linmem.Member<linmem.Layout, false> ? K : never; }[keyof M];
type TypeOf$11<M> = M extends linmem.Member<infer T> ? T : M;
type Intersect$12<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void ? I : never;
type Lifted$13<T> = T extends linmem.RecordLayout<"struct" | "union", infer M> ? FieldTypes$9<M> : never;
type FieldTypes$9<M> = unknown extends M ? Record<string, linmem.Layout> : string extends keyof M ? Record<string, linmem.Layout> : { [K in keyof M as K extends AnonymousKeys$10<M> ? never : K]: TypeOf$11<M[K]>; } & Intersect$12<Lifted$13<TypeOf$11<M[AnonymousKeys$10<M>]>>>;
type Inputs$8<M> = { readonly [K in keyof FieldTypes$9<M>]?: linmem.Input<FieldTypes$9<M>[K]>; };
type Flatten$16<T> = { [K in keyof T]: T[K]; } & {};
type Values$17<M> = { -readonly [K in keyof FieldTypes$9<M>]: linmem.Value<FieldTypes$9<M>[K]>; };
type TaggedValue$15<Cases> = unknown extends Cases ? { tag: string; [field: string]: unknown; } : { [K in keyof Cases]: Flatten$16<{ tag: K; } & Values$17<Cases[K]>>; }[keyof Cases];
type TaggedInput$14<Cases> = unknown extends Cases ? TaggedValue$15<Cases> : { [K in keyof Cases]: { readonly tag: K; } & Inputs$8<Cases[K]>; }[keyof Cases];
type Input$7<T> = linmem.Layout extends T ? unknown : T extends linmem.PointerLayout<unknown, infer V> ? V | number | linmem.Placed | null : T extends linmem.ArrayLayout<infer Element> ? ArrayLike<linmem.Input<Element>> | linmem.Placed<T> : T extends linmem.RecordLayout<"struct" | "union", infer M> ? Inputs$8<M> | linmem.Placed<T> : T extends linmem.TaggedLayout<infer Cases> ? TaggedInput$14<Cases> : linmem.Value<T>;
type Value$18<T> = linmem.Layout extends T ? unknown : T extends linmem.ScalarLayout<infer V> ? V : T extends linmem.EnumLayout<infer V> ? V : T extends linmem.PointerLayout<unknown, infer V> ? V : T extends linmem.CharsLayout ? string : T extends linmem.OpaqueLayout ? Uint8Array : T extends linmem.ArrayLayout<infer Element> ? linmem.Value<Element>[] : T extends linmem.RecordLayout<"struct" | "union", infer M> ? Flatten$16<Values$17<M>> : T extends linmem.TaggedLayout<infer Cases> ? TaggedValue$15<Cases> : never;
interface Sized$19 { readonly name: string; readonly size: number; readonly align: number; }
interface BitRange$20 { readonly offset: number; readonly width: number; }
type StructLayout$21<M = Members$2> = linmem.RecordLayout<"struct", M>;
type UnionLayout$22<M = Members$2> = linmem.RecordLayout<"union", M>;
type Bytes$23 = ArrayBufferView | ArrayBufferLike;
type Followable$25 = linmem.PointerLayout | linmem.SliceLayout<unknown>;
type PointerNames$24<M> = { [K in keyof FieldTypes$9<M>]: Extract<FieldTypes$9<M>[K], Followable$25> extends never ? never : K; }[keyof FieldTypes$9<M>];
type Pointee$26<P> = linmem.Layout extends P ? unknown : P extends linmem.PointerLayout<infer Target> ? Target extends string ? string | null : linmem.View<Target extends () => infer Lazy ? Lazy : Target> | null : P extends linmem.SliceLayout<infer Element> ? Element extends TextByte$6 ? linmem.Str : linmem.Slice<Element> : never;
type OptionLayout$27<T extends linmem.Layout> = ReturnType<typeof linmem.option<T>>;
type Borrowed$28<V> = V extends infer Bare & Disposable ? Bare : V;
type Owned$29<V> = V & Disposable;
type Part$30<T> = linmem.Layout extends T ? unknown : T extends linmem.ArrayLayout<infer Element> ? linmem.Slice<Element> : T extends linmem.RecordLayout<"struct" | "union", infer M> ? { -readonly [K in keyof FieldTypes$9<M>]: Part$30<FieldTypes$9<M>[K]>; } & linmem.Placed<T> : T extends linmem.TaggedLayout<unknown> ? Readonly<linmem.Value<T>> : linmem.Value<T>;
type NumberArray$32 = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;
type BigIntArray$33 = BigUint64Array | BigInt64Array;
type TypedArrayOf$31<T> = T extends linmem.ScalarLayout<number> ? NumberArray$32 : T extends linmem.ScalarLayout<bigint> ? BigIntArray$33 : never;
type View$34<T> = linmem.Layout extends T ? unknown : T extends linmem.ArrayLayout | linmem.RecordLayout<"struct" | "union", unknown> ? Part$30<T> : linmem.Cell<T>;
interface AllocatorFunctions$35 { readonly malloc: (size: number, align: number) => number | bigint; readonly free: (address: number, size: number, align: number) => unknown; }
interface MemorySource$36 { readonly buffer: ArrayBufferLike; }
interface OwningRegion$37 extends linmem.Region<Disposable> {
  arena: (options?: linmem.ArenaOptions) => linmem.Arena;
  adopt: <T extends linmem.Layout>(type: T, address: number, options?: linmem.AdoptOptions) => linmem.Owned<linmem.View<T>>;
  adoptSlice: <T extends linmem.Layout>(element: T, address: number, length: number, options?: linmem.AdoptOptions) => linmem.Owned<linmem.Slice<T>>;
  adoptCString: (address: number, options?: linmem.AdoptOptions) => linmem.Owned<linmem.Str>;
}
type Parameter$38 = linmem.Layout | linmem.OutParameter;
type Result$39 = linmem.Layout | linmem.OwnedString | undefined;
type OneOrMany$43<T> = T extends linmem.ArrayLayout ? linmem.Input<T> : linmem.Input<T> | ArrayLike<linmem.Input<T>>;
type Pointed$42<Target> = Target extends string ? string : Target extends () => infer Lazy ? OneOrMany$43<Lazy> : Target extends linmem.Layout ? OneOrMany$43<Target> : never;
type Argument$41<P> = P extends linmem.PointerLayout<infer Target> ? Pointed$42<Target> | linmem.Input<P> : linmem.Input<P>;
type Arguments$40<Ps> = Ps extends readonly [infer P, ...infer Rest] ? P extends linmem.OutParameter<infer T, infer Reads> ? [Reads] extends [true] ? [Argument$41<T>, ...Arguments$40<Rest>] : Arguments$40<Rest> : [Argument$41<P>, ...Arguments$40<Rest>] : Ps extends readonly [] ? [] : unknown[];
type Returned$46<R> = R extends linmem.OwnedString | linmem.PointerLayout<string> ? string | null : linmem.Value<R>;
type Outs$45<Ps> = Ps extends readonly [infer P, ...infer Rest] ? P extends linmem.OutParameter<infer T> ? [Returned$46<T>, ...Outs$45<Rest>] : Outs$45<Rest> : [];
type Results$44<Ps, R> = Outs$45<Ps> extends [] ? R extends undefined ? undefined : Returned$46<R> : R extends undefined ? Outs$45<Ps> : [Returned$46<R>, ...Outs$45<Ps>];
type Definitions$47 = readonly linmem.Layout[] | Readonly<Record<string, unknown>>;
declare const ALLOCATOR_ROLES$48: readonly ["malloc", "free", "calloc", "realloc", "aligned_alloc", "posix_memalign", "malloc_usable_size", "__rust_alloc", "__rust_dealloc", "__rust_realloc", "__rust_alloc_zeroed"];
declare const FINDING_KINDS$49: readonly ["use-after-free", "heap-overflow", "double-free", "invalid-free", "null-access", "leak", "stack-overflow", "stack-leak"];
type Types$50 = readonly linmem.Layout[] | Readonly<Record<string, unknown>>;

void ((it: linmem.AllocationError) => {
  some<string>() satisfies linmem.AllocationError["name"];
  it satisfies linmem.LinmemError<"OUT_OF_MEMORY" | "ARENA_FULL" | "INVALID_REQUEST" | "NO_ALLOCATOR">;
  it instanceof linmem.AllocationError;
});
void ((it: linmem.BoundsError) => {
  some<string>() satisfies linmem.BoundsError["name"];
  it satisfies linmem.LinmemError<"OUT_OF_BOUNDS" | "INDEX_OUT_OF_RANGE">;
  it instanceof linmem.BoundsError;
});
void ((it: linmem.CastError) => {
  some<string>() satisfies linmem.CastError["name"];
  it satisfies linmem.LinmemError<"SIZE_MISMATCH" | "MISALIGNED" | "INVALID_BITS">;
  it instanceof linmem.CastError;
});
void ((it: linmem.LayoutError) => {
  some<string>() satisfies linmem.LayoutError["name"];
  it satisfies linmem.LinmemError<"INVALID_LAYOUT" | "UNKNOWN_FIELD">;
  it instanceof linmem.LayoutError;
});
void (<Code extends string = string>(it: linmem.LinmemError<Code>) => {
  some<Code>() satisfies linmem.LinmemError<Code>["code"];
  some<linmem.ErrorDetails>() satisfies linmem.LinmemError<Code>["details"];
  some<string>() satisfies linmem.LinmemError<Code>["name"];
  linmem.LinmemError satisfies new (code: Code, message: string, details?: linmem.ErrorDetails) => unknown;
  it satisfies Error;
  it instanceof linmem.LinmemError;
});
void ((it: linmem.ModuleError) => {
  some<string>() satisfies linmem.ModuleError["name"];
  it satisfies linmem.LinmemError<"NOT_WASM" | "MALFORMED" | "UNSUPPORTED" | "NO_MEMORY" | "NO_LAYOUTS" | "NO_PROBES" | "ABORTED" | "NO_COMPILER" | "COMPILER_FAILED">;
  it instanceof linmem.ModuleError;
});
void ((it: linmem.OwnershipError) => {
  some<string>() satisfies linmem.OwnershipError["name"];
  it satisfies linmem.LinmemError<"DANGLING" | "DOUBLE_FREE" | "NOT_OWNED" | "ALREADY_OWNED">;
  it instanceof linmem.OwnershipError;
});
void ((it: linmem.StringError) => {
  some<string>() satisfies linmem.StringError["name"];
  it satisfies linmem.LinmemError<"INTERIOR_NUL" | "LONE_SURROGATE" | "INVALID_UTF8" | "UNTERMINATED" | "TOO_LONG">;
  it instanceof linmem.StringError;
});
void ((it: linmem.ValueError) => {
  some<string>() satisfies linmem.ValueError["name"];
  it satisfies linmem.LinmemError<"INVALID_VALUE" | "UNKNOWN_FIELD">;
  it instanceof linmem.ValueError;
});
some<Attempt$0<Sample,linmem.LinmemError>>() satisfies linmem.Attempt<Sample,linmem.LinmemError>;
some<Readonly<Record<string, number | bigint | string>>>() satisfies linmem.ErrorDetails;
linmem.array satisfies <Element extends linmem.Layout>(element: Element, length?: number) => linmem.ArrayLayout<Element>;
linmem.chars satisfies (length: number) => linmem.CharsLayout;
linmem.sliceOf satisfies <T extends linmem.Layout>(element: T) => linmem.SliceLayout<T>;
linmem.str satisfies linmem.StrLayout;
linmem.aligned satisfies <T extends linmem.Layout, Named extends boolean = true>(type: T | linmem.Member<T, Named>, align: number) => linmem.Member<T, Named>;
linmem.anonymous satisfies <T extends linmem.Layout>(type: T | linmem.Member<T>) => linmem.Member<T, false>;
linmem.bits satisfies <T extends linmem.ScalarLayout | linmem.EnumLayout>(type: T, width: 0) => linmem.Member<T, false>;
linmem.bits satisfies <T extends linmem.ScalarLayout | linmem.EnumLayout>(type: T, width: number) => linmem.Member<T, true>;
linmem.padding satisfies (size: number) => linmem.Member<linmem.ArrayLayout, false>;
linmem.cString satisfies linmem.PointerLayout<string, number>;
linmem.functionPointer satisfies linmem.PointerLayout<null, number>;
linmem.pointer satisfies <Target extends Pointee$1 = null>(target?: Target) => linmem.PointerLayout<Target, number>;
linmem.wasm64 satisfies <Target>(type: linmem.PointerLayout<Target>) => linmem.PointerLayout<Target, bigint>;
linmem.struct satisfies <M extends Members$2>(name: string, members: M, options?: linmem.RecordOptions) => linmem.StructLayout<M>;
linmem.union satisfies <M extends Members$2>(name: string, members: M, options?: linmem.RecordOptions) => linmem.UnionLayout<M>;
linmem.bigEndian satisfies <V extends ScalarValue$3>(type: linmem.ScalarLayout<V>) => linmem.ScalarLayout<V>;
linmem.bool satisfies linmem.ScalarLayout<boolean>;
linmem.enumeration satisfies <V extends number | bigint, Names extends string>(name: string, base: linmem.ScalarLayout<V>, values: Readonly<Record<Names, number | bigint>>, options?: { readonly open?: boolean; }) => linmem.EnumLayout<V, Names>;
linmem.f32 satisfies linmem.ScalarLayout<number>;
linmem.f64 satisfies linmem.ScalarLayout<number>;
linmem.i128 satisfies linmem.ScalarLayout<bigint>;
linmem.i16 satisfies linmem.ScalarLayout<number>;
linmem.i32 satisfies linmem.ScalarLayout<number>;
linmem.i64 satisfies linmem.ScalarLayout<bigint>;
linmem.i8 satisfies linmem.ScalarLayout<number>;
linmem.longDouble satisfies linmem.OpaqueLayout;
linmem.opaque satisfies (name: string, size: number, align?: number, reason?: string) => linmem.OpaqueLayout;
linmem.u128 satisfies linmem.ScalarLayout<bigint>;
linmem.u16 satisfies linmem.ScalarLayout<number>;
linmem.u32 satisfies linmem.ScalarLayout<number>;
linmem.u64 satisfies linmem.ScalarLayout<bigint>;
linmem.u8 satisfies linmem.ScalarLayout<number>;
linmem.v128 satisfies linmem.OpaqueLayout;
linmem.option satisfies <T extends linmem.Layout>(value: T, options?: linmem.TaggedOptions<"None" | "Some">) => linmem.TaggedLayout<{ None: NoFields$4; Some: { value: T; }; }>;
linmem.result satisfies <T extends linmem.Layout, E extends linmem.Layout>(value: T, error: E, options?: linmem.TaggedOptions<"Ok" | "Err">) => linmem.TaggedLayout<{ Ok: { value: T; }; Err: { error: E; }; }>;
linmem.taggedUnion satisfies <Cases extends Readonly<Record<string, Members$2>>>(name: string, cases: Cases, options?: linmem.TaggedOptions<NoInfer<keyof Cases & string>>) => linmem.TaggedLayout<Cases>;
some<SliceLayout$5<Sample>>() satisfies linmem.SliceLayout<Sample>;
some<linmem.SliceLayout<TextByte$6>>() satisfies linmem.StrLayout;
some<Input$7<Sample>>() satisfies linmem.Input<Sample>;
some<Input$7<typeof samples.number>>() satisfies linmem.Input<typeof samples.number>;
some<Input$7<typeof samples.big>>() satisfies linmem.Input<typeof samples.big>;
some<Input$7<typeof samples.flag>>() satisfies linmem.Input<typeof samples.flag>;
some<Input$7<typeof samples.list>>() satisfies linmem.Input<typeof samples.list>;
some<Input$7<typeof samples.name>>() satisfies linmem.Input<typeof samples.name>;
some<Input$7<typeof samples.raw>>() satisfies linmem.Input<typeof samples.raw>;
some<Input$7<typeof samples.next>>() satisfies linmem.Input<typeof samples.next>;
some<Input$7<typeof samples.text>>() satisfies linmem.Input<typeof samples.text>;
some<Input$7<typeof samples.kind>>() satisfies linmem.Input<typeof samples.kind>;
some<Input$7<typeof samples.either>>() satisfies linmem.Input<typeof samples.either>;
some<Input$7<typeof samples.maybe>>() satisfies linmem.Input<typeof samples.maybe>;
{
  type T = Sample;
  const it = some<linmem.Placed<T>>();
}
some<Value$18<Sample>>() satisfies linmem.Value<Sample>;
some<Value$18<typeof samples.number>>() satisfies linmem.Value<typeof samples.number>;
some<Value$18<typeof samples.big>>() satisfies linmem.Value<typeof samples.big>;
some<Value$18<typeof samples.flag>>() satisfies linmem.Value<typeof samples.flag>;
some<Value$18<typeof samples.list>>() satisfies linmem.Value<typeof samples.list>;
some<Value$18<typeof samples.name>>() satisfies linmem.Value<typeof samples.name>;
some<Value$18<typeof samples.raw>>() satisfies linmem.Value<typeof samples.raw>;
some<Value$18<typeof samples.next>>() satisfies linmem.Value<typeof samples.next>;
some<Value$18<typeof samples.text>>() satisfies linmem.Value<typeof samples.text>;
some<Value$18<typeof samples.kind>>() satisfies linmem.Value<typeof samples.kind>;
some<Value$18<typeof samples.either>>() satisfies linmem.Value<typeof samples.either>;
some<Value$18<typeof samples.maybe>>() satisfies linmem.Value<typeof samples.maybe>;
void (<Element extends linmem.Layout = linmem.Layout>(it: linmem.ArrayLayout<Element>) => {
  some<"array">() satisfies linmem.ArrayLayout<Element>["kind"];
  some<Element>() satisfies linmem.ArrayLayout<Element>["element"];
  some<number>() satisfies linmem.ArrayLayout<Element>["length"];
  some<boolean>() satisfies linmem.ArrayLayout<Element>["flexible"];
  it satisfies Sized$19;
});
void ((it: linmem.CharsLayout) => {
  some<"chars">() satisfies linmem.CharsLayout["kind"];
  it satisfies Sized$19;
});
void (<V extends number | bigint = number | bigint, Names extends string = string>(it: linmem.EnumLayout<V,Names>) => {
  some<"enum">() satisfies linmem.EnumLayout<V,Names>["kind"];
  some<linmem.ScalarLayout<V>>() satisfies linmem.EnumLayout<V,Names>["base"];
  some<Readonly<Record<Names, V>>>() satisfies linmem.EnumLayout<V,Names>["values"];
  some<boolean>() satisfies linmem.EnumLayout<V,Names>["open"];
  it satisfies Sized$19;
});
void ((it: linmem.Field) => {
  some<string>() satisfies linmem.Field["name"];
  some<linmem.Layout>() satisfies linmem.Field["type"];
  some<number>() satisfies linmem.Field["offset"];
  some<number>() satisfies linmem.Field["size"];
  some<BitRange$20>() satisfies linmem.Field["bits"];
});
some<linmem.ScalarLayout | linmem.EnumLayout | linmem.PointerLayout | linmem.ArrayLayout | linmem.CharsLayout | linmem.OpaqueLayout | linmem.RecordLayout<"struct", unknown> | linmem.RecordLayout<"union", unknown> | linmem.TaggedLayout<unknown>>() satisfies linmem.Layout;
void (<T extends linmem.Layout = linmem.Layout, Named extends boolean = boolean>(it: linmem.Member<T,Named>) => {
  some<"member">() satisfies linmem.Member<T,Named>["kind"];
  some<T>() satisfies linmem.Member<T,Named>["type"];
  some<Named>() satisfies linmem.Member<T,Named>["named"];
  some<number>() satisfies linmem.Member<T,Named>["bitWidth"];
  some<number>() satisfies linmem.Member<T,Named>["minAlign"];
});
void ((it: linmem.OpaqueLayout) => {
  some<"opaque">() satisfies linmem.OpaqueLayout["kind"];
  some<string>() satisfies linmem.OpaqueLayout["reason"];
  it satisfies Sized$19;
});
void (<Target = unknown, V extends number | bigint = number | bigint>(it: linmem.PointerLayout<Target,V>) => {
  some<"pointer">() satisfies linmem.PointerLayout<Target,V>["kind"];
  some<"data" | "string" | "function">() satisfies linmem.PointerLayout<Target,V>["to"];
  some<linmem.Layout | null>() satisfies linmem.PointerLayout<Target,V>["target"];
  it satisfies Sized$19;
});
void (<Kind extends "struct" | "union" = "struct" | "union", M = Members$2>(it: linmem.RecordLayout<Kind,M>) => {
  some<Kind>() satisfies linmem.RecordLayout<Kind,M>["kind"];
  some<readonly linmem.Field[]>() satisfies linmem.RecordLayout<Kind,M>["fields"];
  some<true>() satisfies linmem.RecordLayout<Kind,M>["alignInferred"];
  it.offsetOf satisfies (path: string) => number;
  it satisfies Sized$19;
});
void (<V extends ScalarValue$3 = ScalarValue$3>(it: linmem.ScalarLayout<V>) => {
  some<"scalar">() satisfies linmem.ScalarLayout<V>["kind"];
  some<"signed" | "unsigned" | "float" | "bool">() satisfies linmem.ScalarLayout<V>["encoding"];
  some<boolean>() satisfies linmem.ScalarLayout<V>["bigEndian"];
  it satisfies Sized$19;
});
some<StructLayout$21<Sample>>() satisfies linmem.StructLayout<Sample>;
void (<Cases = Readonly<Record<string, Members$2>>>(it: linmem.TaggedLayout<Cases>) => {
  some<"tagged">() satisfies linmem.TaggedLayout<Cases>["kind"];
  some<linmem.Field>() satisfies linmem.TaggedLayout<Cases>["tag"];
  some<readonly linmem.Variant[]>() satisfies linmem.TaggedLayout<Cases>["variants"];
  some<true>() satisfies linmem.TaggedLayout<Cases>["alignInferred"];
  it satisfies Sized$19;
});
some<UnionLayout$22<Sample>>() satisfies linmem.UnionLayout<Sample>;
void ((it: linmem.Variant) => {
  some<string>() satisfies linmem.Variant["name"];
  some<number | bigint>() satisfies linmem.Variant["discriminant"];
  some<readonly linmem.Field[]>() satisfies linmem.Variant["fields"];
});
void ((it: linmem.RecordOptions) => {
  some<boolean>() satisfies linmem.RecordOptions["packed"];
  some<number>() satisfies linmem.RecordOptions["pack"];
  some<number>() satisfies linmem.RecordOptions["align"];
  some<{ readonly packed?: boolean; readonly pack?: number; readonly align?: number; }>() satisfies linmem.RecordOptions;
});
void (<Names extends string = string>(it: linmem.TaggedOptions<Names>) => {
  some<"C" | linmem.ScalarLayout<number | bigint> | readonly ["C", linmem.ScalarLayout<number | bigint>]>() satisfies linmem.TaggedOptions<Names>["repr"];
  some<Readonly<Partial<Record<Names, number | bigint>>>>() satisfies linmem.TaggedOptions<Names>["discriminants"];
  some<number>() satisfies linmem.TaggedOptions<Names>["align"];
  some<{ readonly repr?: "C" | linmem.ScalarLayout<number | bigint> | readonly ["C", linmem.ScalarLayout<number | bigint>]; readonly discriminants?: Readonly<Partial<Record<Names, number | bigint>>>; readonly align?: number; }>() satisfies linmem.TaggedOptions<Names>;
});
linmem.fromBytes satisfies <T extends linmem.Layout>(type: T, bytes: Bytes$23) => linmem.Value<T>;
linmem.toBytes satisfies <T extends linmem.Layout>(type: T, value: linmem.Input<T>) => Uint8Array;
linmem.transmute satisfies <From extends linmem.Layout, To extends linmem.Layout>(from: From, to: To, value: linmem.Input<From>) => linmem.Value<To>;
linmem.tryFromBytes satisfies <T extends linmem.Layout>(type: T, bytes: Bytes$23) => linmem.Attempt<linmem.Value<T>, linmem.CastError>;
linmem.tryTransmute satisfies <From extends linmem.Layout, To extends linmem.Layout>(from: From, to: To, value: linmem.Input<From>) => linmem.Attempt<linmem.Value<To>, linmem.CastError>;
linmem.castSlice satisfies <T extends linmem.Layout>(element: T, source: linmem.Placed | ArrayBufferView) => linmem.Slice<T>;
linmem.tryCastSlice satisfies <T extends linmem.Layout>(element: T, source: linmem.Placed | ArrayBufferView) => linmem.Attempt<linmem.Slice<T>, linmem.CastError>;
linmem.deref satisfies <M, K extends PointerNames$24<M> & keyof FieldTypes$9<M>>(view: linmem.Placed<linmem.RecordLayout<"struct" | "union", M>>, field: K, options?: linmem.CStringOptions) => Pointee$26<FieldTypes$9<M>[K]>;
linmem.deref satisfies <P extends Followable$25>(slice: linmem.Placed<linmem.ArrayLayout<P>>, index: number, options?: linmem.CStringOptions) => Pointee$26<P>;
linmem.deref satisfies <P extends Followable$25>(cell: linmem.Placed<P>, key?: undefined, options?: linmem.CStringOptions) => Pointee$26<P>;
linmem.disableCodeGeneration satisfies () => void;
linmem.onceCell satisfies <T extends linmem.Layout>(cell: linmem.Cell<OptionLayout$27<T>>) => linmem.OnceCell<T> & Disposable;
linmem.addressOf satisfies (target: linmem.Placed | object | null) => number;
linmem.unchecked satisfies <V extends linmem.Placed>(view: V) => Borrowed$28<V>;
void ((it: linmem.CStringOptions) => {
  some<number>() satisfies linmem.CStringOptions["maxBytes"];
  it satisfies linmem.TextOptions;
});
{
  type T = Sample;
  const it = some<linmem.OnceCell<T>>();
  it.get satisfies () => linmem.Value<T> | undefined;
  it.set satisfies (value: linmem.Input<T>) => boolean;
  it satisfies linmem.Placed<OptionLayout$27<T>>;
}
void ((it: linmem.TextOptions) => {
  some<boolean>() satisfies linmem.TextOptions["lossy"];
  some<{ readonly lossy?: boolean; }>() satisfies linmem.TextOptions;
});
{
  type T = Sample;
  const it = some<linmem.Cell<T>>();
  it.get satisfies () => linmem.Value<T>;
  it.set satisfies (value: linmem.Input<T>) => void;
  it.update satisfies (change: (value: linmem.Value<T>) => linmem.Input<T>) => linmem.Value<T>;
  it satisfies linmem.Placed<T>;
}
some<Owned$29<Sample>>() satisfies linmem.Owned<Sample>;
{
  type T = Sample;
  const it = some<linmem.Slice<T>>();
  some<number>() satisfies linmem.Slice<T>["length"];
  it satisfies { [index: number]: Part$30<T>; };
  it.get satisfies (index: number) => Part$30<T>;
  it.set satisfies (index: number, value: linmem.Input<T>) => void;
  it.at satisfies (index: number) => Part$30<T> | undefined;
  some<Part$30<T> | undefined>() satisfies linmem.Slice<T>["first"];
  some<Part$30<T> | undefined>() satisfies linmem.Slice<T>["last"];
  it.subslice satisfies (start: number, end?: number) => linmem.Slice<T>;
  it.splitAt satisfies (index: number) => [linmem.Slice<T>, linmem.Slice<T>];
  it.windows satisfies (size: number) => IterableIterator<linmem.Slice<T>>;
  it.withLength satisfies (length: number) => linmem.Slice<T>;
  it.assign satisfies (values: ArrayLike<linmem.Input<T>>) => void;
  it.toArray satisfies () => linmem.Value<T>[];
  it.uncheckedTypedArray satisfies () => TypedArrayOf$31<T>;
  it satisfies Iterable<Part$30<T>>;
  it satisfies linmem.Placed<linmem.ArrayLayout<T & linmem.Layout>>;
}
void ((it: linmem.Str) => {
  some<linmem.Slice<linmem.ScalarLayout<number>>>() satisfies linmem.Str["bytes"];
  some<number>() satisfies linmem.Str["byteLength"];
  it.isUtf8 satisfies () => boolean;
  it.toString satisfies (options?: linmem.TextOptions) => string;
  it satisfies linmem.Placed;
});
some<View$34<Sample>>() satisfies linmem.View<Sample>;
some<View$34<typeof samples.number>>() satisfies linmem.View<typeof samples.number>;
some<View$34<typeof samples.big>>() satisfies linmem.View<typeof samples.big>;
some<View$34<typeof samples.flag>>() satisfies linmem.View<typeof samples.flag>;
some<View$34<typeof samples.list>>() satisfies linmem.View<typeof samples.list>;
some<View$34<typeof samples.name>>() satisfies linmem.View<typeof samples.name>;
some<View$34<typeof samples.raw>>() satisfies linmem.View<typeof samples.raw>;
some<View$34<typeof samples.next>>() satisfies linmem.View<typeof samples.next>;
some<View$34<typeof samples.text>>() satisfies linmem.View<typeof samples.text>;
some<View$34<typeof samples.kind>>() satisfies linmem.View<typeof samples.kind>;
some<View$34<typeof samples.either>>() satisfies linmem.View<typeof samples.either>;
some<View$34<typeof samples.maybe>>() satisfies linmem.View<typeof samples.maybe>;
linmem.attach satisfies (module: object, options?: linmem.AttachOptions) => linmem.Heap;
linmem.diffBlocks satisfies (before: readonly linmem.LiveBlock[], after: readonly linmem.LiveBlock[]) => linmem.BlockDiff;
void ((it: linmem.Arena) => {
  some<number>() satisfies linmem.Arena["used"];
  some<number>() satisfies linmem.Arena["remaining"];
  some<number>() satisfies linmem.Arena["capacity"];
  some<number>() satisfies linmem.Arena["highWater"];
  it.alloc satisfies <T extends linmem.Layout>(type: T, value?: linmem.Input<T>, options?: linmem.AllocOptions) => linmem.View<T>;
  it.allocUnchecked satisfies (size: number, align?: number) => number;
  it.mark satisfies () => linmem.ArenaMark;
  it.rewind satisfies (mark: linmem.ArenaMark) => void;
  it.reset satisfies (options?: { readonly release?: boolean; }) => void;
  it.dispose satisfies () => void;
  it[Symbol.dispose] satisfies () => void;
  it satisfies linmem.Region;
});
void ((it: linmem.ArenaMark) => {
  some<number>() satisfies linmem.ArenaMark["used"];
});
some<{ readonly capacity: number; } | { readonly capacity?: undefined; readonly chunkSize?: number; readonly limit?: number; }>() satisfies linmem.ArenaOptions;
void ((it: linmem.AttachOptions) => {
  some<WebAssembly.Memory>() satisfies linmem.AttachOptions["memory"];
  it satisfies Partial<AllocatorFunctions$35>;
});
void ((it: linmem.Block) => {
  some<number>() satisfies linmem.Block["address"];
  some<number>() satisfies linmem.Block["size"];
  some<string>() satisfies linmem.Block["allocator"];
  some<string>() satisfies linmem.Block["type"];
  some<readonly linmem.Frame[]>() satisfies linmem.Block["site"];
});
void ((it: linmem.BlockDiff) => {
  some<linmem.LiveBlock[]>() satisfies linmem.BlockDiff["allocated"];
  some<linmem.LiveBlock[]>() satisfies linmem.BlockDiff["freed"];
});
void ((it: linmem.Frame) => {
  some<string>() satisfies linmem.Frame["function"];
  some<string>() satisfies linmem.Frame["file"];
  some<number>() satisfies linmem.Frame["line"];
  some<number>() satisfies linmem.Frame["column"];
});
void ((it: linmem.HeapStats) => {
  some<number>() satisfies linmem.HeapStats["liveBytes"];
  some<number>() satisfies linmem.HeapStats["peakBytes"];
  some<number>() satisfies linmem.HeapStats["allocCount"];
  some<number>() satisfies linmem.HeapStats["freeCount"];
  some<number>() satisfies linmem.HeapStats["reallocCount"];
  some<number>() satisfies linmem.HeapStats["failedCount"];
  some<number>() satisfies linmem.HeapStats["totalBytes"];
  some<"module" | "host">() satisfies linmem.HeapStats["source"];
});
void ((it: linmem.LiveBlock) => {
  some<number>() satisfies linmem.LiveBlock["id"];
  it satisfies linmem.Block;
});
void ((it: linmem.Heap) => {
  some<MemorySource$36>() satisfies linmem.Heap["memory"];
  it.view satisfies <T extends linmem.Layout>(type: T, address: number) => linmem.View<T>;
  it.slice satisfies <T extends linmem.Layout>(element: T, address: number, length: number) => linmem.Slice<T>;
  it.read satisfies <T extends linmem.Layout>(type: T, address: number) => linmem.Value<T>;
  it.write satisfies <T extends linmem.Layout>(type: T, address: number, value: linmem.Input<T>) => void;
  it.readCString satisfies (address: number, options?: linmem.CStringOptions) => string | null;
  it.cString satisfies (address: number, options?: Pick<linmem.CStringOptions, "maxBytes">) => linmem.Str | null;
  it.str satisfies (address: number, byteLength: number) => linmem.Str;
  it.free satisfies (target: linmem.Placed | number | null) => void;
  it.handOver satisfies (target: linmem.Placed | number) => number;
  it.scope satisfies () => linmem.Scope;
  it.scope satisfies <R>(body: (scope: linmem.Scope) => R) => R;
  it.blocks satisfies () => linmem.LiveBlock[];
  some<boolean>() satisfies linmem.Heap["recordSites"];
  it.recordSites;
  it.stats satisfies () => linmem.HeapStats;
  it satisfies OwningRegion$37;
});
void ((it: linmem.AdoptOptions) => {
  some<(address: number) => unknown>() satisfies linmem.AdoptOptions["free"];
  some<number>() satisfies linmem.AdoptOptions["size"];
  some<{ readonly free?: (address: number) => unknown; readonly size?: number; }>() satisfies linmem.AdoptOptions;
});
void ((it: linmem.AllocOptions) => {
  some<number>() satisfies linmem.AllocOptions["align"];
  some<{ readonly align?: number; }>() satisfies linmem.AllocOptions;
});
void (<Extra = unknown>(it: linmem.Region<Extra>) => {
  it.alloc satisfies <T extends linmem.Layout>(type: T, value?: linmem.Input<T>, options?: linmem.AllocOptions) => linmem.View<T> & Extra;
  it.allocSlice satisfies <T extends linmem.Layout>(element: T, contents: number | ArrayLike<linmem.Input<T>>, options?: linmem.AllocOptions) => linmem.Slice<T> & Extra;
  it.allocCString satisfies (text: string, options?: linmem.TextOptions) => linmem.Str & Extra;
  it.allocStr satisfies (text: string, options?: linmem.TextOptions) => linmem.Str & Extra;
  it.tryAlloc satisfies <T extends linmem.Layout>(type: T, value?: linmem.Input<T>, options?: linmem.AllocOptions) => linmem.Attempt<linmem.View<T> & Extra, linmem.AllocationError>;
  it.tryAllocSlice satisfies <T extends linmem.Layout>(element: T, contents: number | ArrayLike<linmem.Input<T>>, options?: linmem.AllocOptions) => linmem.Attempt<linmem.Slice<T> & Extra, linmem.AllocationError>;
  it.tryAllocCString satisfies (text: string, options?: linmem.TextOptions) => linmem.Attempt<linmem.Str & Extra, linmem.AllocationError>;
  it.tryAllocStr satisfies (text: string, options?: linmem.TextOptions) => linmem.Attempt<linmem.Str & Extra, linmem.AllocationError>;
});
void ((it: linmem.Scope) => {
  it.dispose satisfies () => void;
  it[Symbol.dispose] satisfies () => void;
  it satisfies OwningRegion$37;
});
linmem.bind satisfies <const Ps extends readonly Parameter$38[], R extends Result$39 = undefined>(heap: linmem.Heap, exported: unknown, parameters: Ps, result?: R) => (...args: Arguments$40<Ps>) => Results$44<Ps, R>;
linmem.inout satisfies <T extends linmem.Layout>(type: T) => linmem.OutParameter<T, true>;
linmem.out satisfies <T extends linmem.Layout>(type: T) => linmem.OutParameter<T, false>;
linmem.ownedString satisfies (free?: (address: number) => unknown) => linmem.OwnedString;
void (<T extends linmem.Layout = linmem.Layout, Reads extends boolean = boolean>(it: linmem.OutParameter<T,Reads>) => {
  some<"out">() satisfies linmem.OutParameter<T,Reads>["kind"];
  some<T>() satisfies linmem.OutParameter<T,Reads>["type"];
  some<Reads>() satisfies linmem.OutParameter<T,Reads>["reads"];
});
void ((it: linmem.OwnedString) => {
  some<"ownedString">() satisfies linmem.OwnedString["kind"];
  it.free! satisfies (address: number) => unknown;
});
linmem.createSandbox satisfies () => Promise<linmem.Sandbox>;
linmem.Color satisfies linmem.StructLayout<{ r: linmem.ScalarLayout<number>; g: linmem.ScalarLayout<number>; b: linmem.ScalarLayout<number>; a: linmem.ScalarLayout<number>; }>;
linmem.Complex32 satisfies linmem.StructLayout<{ real: linmem.ScalarLayout<number>; imag: linmem.ScalarLayout<number>; }>;
linmem.Point2D satisfies linmem.StructLayout<{ x: linmem.ScalarLayout<number>; y: linmem.ScalarLayout<number>; }>;
linmem.Rect satisfies linmem.StructLayout<{ origin: linmem.StructLayout<{ x: linmem.ScalarLayout<number>; y: linmem.ScalarLayout<number>; }>; width: linmem.ScalarLayout<number>; height: linmem.ScalarLayout<number>; }>;
void ((it: linmem.SandboxExports) => {
  some<WebAssembly.Memory>() satisfies linmem.SandboxExports["memory"];
  it.rect_area satisfies (rect: number) => number;
  it.rect_perimeter satisfies (rect: number) => number;
  it.point_distance satisfies (from: number, to: number) => number;
  it.color_luminance satisfies (color: number) => number;
  it.complex_magnitude satisfies (number: number) => number;
  it.malloc satisfies (size: number) => number;
  it.aligned_alloc satisfies (align: number, size: number) => number;
  it.realloc satisfies (address: number, size: number) => number;
  it.free satisfies (address: number) => void;
  it.tracker_set_budget satisfies (bytes: number) => void;
  it.tracker_fail_nth satisfies (n: number) => void;
  it.arena_new satisfies (firstChunkSize: number, limit: number) => number;
  it.arena_alloc satisfies (arena: number, size: number, align: number) => number;
  it.arena_used satisfies (arena: number) => number;
  it.arena_remaining satisfies (arena: number) => number;
  it.arena_reset satisfies (arena: number) => void;
  it.arena_dispose satisfies (arena: number) => void;
  it.f32_to_bits satisfies (value: number) => number;
  it.f32_from_bits satisfies (bits: number) => number;
  it.cstring_length satisfies (text: number) => number;
  it.cstring_find_invalid satisfies (text: number) => number;
  it.cstring_from_string satisfies (text: number) => number;
  it.cstring_to_string satisfies (text: number) => number;
  it.greeting satisfies () => number;
  it.__newString satisfies (text: string) => number;
  it.__getString satisfies (address: number) => string;
  it.__pin satisfies (address: number) => number;
  it.__unpin satisfies (address: number) => void;
  it.__collect satisfies () => void;
});
void ((it: linmem.Sandbox) => {
  some<linmem.Heap>() satisfies linmem.Sandbox["heap"];
  some<linmem.SandboxExports>() satisfies linmem.Sandbox["exports"];
  some<Uint8Array>() satisfies linmem.Sandbox["bytes"];
});
linmem.readLayouts satisfies (module: Bytes$23) => Promise<linmem.Layouts>;
linmem.verify satisfies (module?: Bytes$23 | linmem.Layouts, options?: linmem.VerifyOptions) => Promise<linmem.VerifyReport>;
some<Readonly<Record<string, linmem.Layout>>>() satisfies linmem.Layouts;
void ((it: linmem.Mismatch) => {
  some<"offset" | "size" | "align" | "type" | "missing" | "extra" | "value" | "neighbour">() satisfies linmem.Mismatch["kind"];
  some<string>() satisfies linmem.Mismatch["type"];
  some<string>() satisfies linmem.Mismatch["field"];
  some<number | string>() satisfies linmem.Mismatch["expected"];
  some<number | string>() satisfies linmem.Mismatch["actual"];
  some<string>() satisfies linmem.Mismatch["message"];
});
void ((it: linmem.TypeReport) => {
  some<string>() satisfies linmem.TypeReport["name"];
  some<linmem.Layout>() satisfies linmem.TypeReport["layout"];
  some<number>() satisfies linmem.TypeReport["probedFields"];
  some<number>() satisfies linmem.TypeReport["roundTrips"];
  some<readonly linmem.Mismatch[]>() satisfies linmem.TypeReport["mismatches"];
});
void ((it: linmem.VerifyReport) => {
  some<boolean>() satisfies linmem.VerifyReport["ok"];
  some<"probes" | "layouts">() satisfies linmem.VerifyReport["evidence"];
  some<readonly linmem.TypeReport[]>() satisfies linmem.VerifyReport["types"];
});
void ((it: linmem.VerifyOptions) => {
  some<Definitions$47>() satisfies linmem.VerifyOptions["definitions"];
  some<{ readonly definitions?: Definitions$47; }>() satisfies linmem.VerifyOptions;
});
void ((it: check.CheckError) => {
  some<string>() satisfies check.CheckError["name"];
  it satisfies linmem.LinmemError<"UNCHECKABLE" | "INVALID_OPTION" | "HALTED">;
  it instanceof check.CheckError;
});
void ((it: check.CheckedModule) => {
  check.CheckedModule satisfies new (bytes: Bytes$23, options?: check.CheckOptions) => unknown;
  it.instantiate satisfies (imports?: WebAssembly.Imports) => Promise<check.CheckedInstance>;
  it.instantiateSync satisfies (imports?: WebAssembly.Imports) => check.CheckedInstance;
  it instanceof check.CheckedModule;
});
check.check satisfies (bytes: Bytes$23, imports?: WebAssembly.Imports, options?: check.CheckOptions) => Promise<check.CheckedInstance>;
check.formatFinding satisfies (finding: check.Finding, options?: check.FormatOptions) => string;
check.formatProfile satisfies (profile: check.HeapProfile, options?: check.FormatOptions) => string;
check.formatReport satisfies (report: check.CheckReport, options?: check.FormatOptions) => string;
void ((it: check.FormatOptions) => {
  some<string>() satisfies check.FormatOptions["directory"];
  some<{ readonly directory?: string; }>() satisfies check.FormatOptions;
});
check.toPprof satisfies (profile: check.HeapProfile) => Uint8Array;
some<(typeof ALLOCATOR_ROLES$48)[number]>() satisfies check.AllocatorRole;
void ((it: check.CheckOptions) => {
  some<string>() satisfies check.CheckOptions["name"];
  some<"check" | "profile">() satisfies check.CheckOptions["mode"];
  some<Readonly<Partial<Record<check.AllocatorRole, string | number>>>>() satisfies check.CheckOptions["allocator"];
  some<boolean>() satisfies check.CheckOptions["halt"];
  some<readonly string[]>() satisfies check.CheckOptions["suppressions"];
  some<number>() satisfies check.CheckOptions["quarantineBytes"];
  some<boolean>() satisfies check.CheckOptions["allCallers"];
  some<string>() satisfies check.CheckOptions["sourceMap"];
  some<(checker: check.Checker) => void>() satisfies check.CheckOptions["onStart"];
  some<(finding: check.Finding) => void>() satisfies check.CheckOptions["onFinding"];
  some<{ readonly name?: string; readonly mode?: "check" | "profile"; readonly allocator?: Readonly<Partial<Record<check.AllocatorRole, string | number>>>; readonly halt?: boolean; readonly suppressions?: readonly string[]; readonly quarantineBytes?: number; readonly allCallers?: boolean; readonly sourceMap?: string; readonly onStart?: (checker: check.Checker) => void; readonly onFinding?: (finding: check.Finding) => void; }>() satisfies check.CheckOptions;
});
void ((it: check.CheckReport) => {
  some<readonly check.Finding[]>() satisfies check.CheckReport["findings"];
  some<number>() satisfies check.CheckReport["suppressed"];
  some<readonly check.Coverage[]>() satisfies check.CheckReport["modules"];
  some<readonly check.Gap[]>() satisfies check.CheckReport["unchecked"];
  some<boolean>() satisfies check.CheckReport["heapChecked"];
});
void ((it: check.CheckedBlock) => {
  some<readonly check.CodeFrame[]>() satisfies check.CheckedBlock["site"];
  some<readonly check.CodeFrame[]>() satisfies check.CheckedBlock["freedAt"];
  it satisfies linmem.Block;
});
void ((it: check.CheckedInstance) => {
  some<WebAssembly.Instance>() satisfies check.CheckedInstance["instance"];
  some<check.Checker>() satisfies check.CheckedInstance["checker"];
});
void ((it: check.Checker) => {
  some<WebAssembly.Memory>() satisfies check.Checker["memory"];
  some<readonly check.Coverage[]>() satisfies check.Checker["modules"];
  it.report satisfies (options?: check.ReportOptions) => check.CheckReport;
  it.profile satisfies () => check.HeapProfile;
  it.blocks satisfies () => check.CheckedBlock[];
  it.stackOf satisfies (error: unknown) => check.CodeFrame[];
});
void ((it: check.CodeFrame) => {
  some<string>() satisfies check.CodeFrame["module"];
  some<number>() satisfies check.CodeFrame["offset"];
  it satisfies linmem.Frame;
});
void ((it: check.Coverage) => {
  some<string>() satisfies check.Coverage["module"];
  some<readonly string[]>() satisfies check.Coverage["allocator"];
  some<readonly check.FindingKind[]>() satisfies check.Coverage["checked"];
  some<readonly check.Gap[]>() satisfies check.Coverage["unchecked"];
});
void ((it: check.Finding) => {
  some<check.FindingKind>() satisfies check.Finding["kind"];
  some<string>() satisfies check.Finding["message"];
  some<number>() satisfies check.Finding["address"];
  some<number>() satisfies check.Finding["size"];
  some<"read" | "write">() satisfies check.Finding["access"];
  some<readonly check.CodeFrame[]>() satisfies check.Finding["stack"];
  some<string>() satisfies check.Finding["instruction"];
  some<check.CheckedBlock>() satisfies check.Finding["block"];
  some<number>() satisfies check.Finding["count"];
  some<number>() satisfies check.Finding["indirectBytes"];
});
some<(typeof FINDING_KINDS$49)[number]>() satisfies check.FindingKind;
void ((it: check.Gap) => {
  some<readonly check.FindingKind[]>() satisfies check.Gap["kinds"];
  some<string>() satisfies check.Gap["reason"];
});
void ((it: check.HeapProfile) => {
  some<readonly check.SiteProfile[]>() satisfies check.HeapProfile["sites"];
  it satisfies Omit<linmem.HeapStats, "source">;
});
void ((it: check.ReportOptions) => {
  some<string>() satisfies check.ReportOptions["interrupted"];
  some<boolean>() satisfies check.ReportOptions["leaks"];
  some<{ readonly interrupted?: string; readonly leaks?: boolean; }>() satisfies check.ReportOptions;
});
void ((it: check.SiteProfile) => {
  some<readonly check.CodeFrame[]>() satisfies check.SiteProfile["stack"];
  some<number>() satisfies check.SiteProfile["liveBytes"];
  some<number>() satisfies check.SiteProfile["liveCount"];
  some<number>() satisfies check.SiteProfile["peakBytes"];
  some<number>() satisfies check.SiteProfile["totalBytes"];
  some<number>() satisfies check.SiteProfile["allocCount"];
});
codegen.emit satisfies (language: codegen.Language, types: Types$50) => string;
some<"ts" | "c" | "as">() satisfies codegen.Language;
header.readHeader satisfies (path: string, options?: header.HeaderOptions) => Promise<linmem.Layouts>;
void ((it: header.HeaderOptions) => {
  some<string>() satisfies header.HeaderOptions["compiler"];
  some<readonly string[]>() satisfies header.HeaderOptions["include"];
  some<readonly string[]>() satisfies header.HeaderOptions["define"];
  some<readonly string[]>() satisfies header.HeaderOptions["flags"];
  some<{ readonly compiler?: string; readonly include?: readonly string[]; readonly define?: readonly string[]; readonly flags?: readonly string[]; }>() satisfies header.HeaderOptions;
});
snapshot.saveSnapshot satisfies (path: string, snapshot: snapshot.Snapshot) => void;
snapshot.loadSnapshot satisfies (path: string, options?: snapshot.DecodeOptions) => Promise<snapshot.Snapshot>;
void ((it: snapshot.SnapshotError) => {
  some<string>() satisfies snapshot.SnapshotError["name"];
  it satisfies linmem.LinmemError<"NOT_SNAPSHOT" | "TRUNCATED" | "CORRUPT" | "TOO_LARGE" | "NEWER_VERSION" | "INVALID_OPTION">;
  it instanceof snapshot.SnapshotError;
});
snapshot.decodeSnapshot satisfies (source: Bytes$23 | Blob, options?: snapshot.DecodeOptions) => Promise<snapshot.Snapshot>;
snapshot.encodeSnapshot satisfies (snapshot: snapshot.Snapshot) => Promise<Uint8Array<ArrayBuffer>>;
snapshot.snapshotOfModule satisfies (module: Bytes$23, options?: { readonly name?: string; }) => snapshot.Snapshot;
snapshot.recordHistory satisfies (source: linmem.Heap | check.Checker, options?: snapshot.HistoryOptions) => void;
snapshot.takeSnapshot satisfies (source: linmem.Heap | check.Checker, options?: snapshot.SnapshotOptions) => snapshot.Snapshot;
void ((it: snapshot.BlockList) => {
  some<number>() satisfies snapshot.BlockList["length"];
  it.at satisfies (index: number) => snapshot.SnapshotBlock | undefined;
  it.around satisfies (address: number) => snapshot.SnapshotBlock | undefined;
  it[Symbol.iterator] satisfies () => Iterator<snapshot.SnapshotBlock>;
  it satisfies Iterable<snapshot.SnapshotBlock>;
});
void ((it: snapshot.SnapshotBlock) => {
  some<string>() satisfies snapshot.SnapshotBlock["name"];
  some<linmem.Layout>() satisfies snapshot.SnapshotBlock["layout"];
  some<readonly check.CodeFrame[]>() satisfies snapshot.SnapshotBlock["site"];
  some<readonly check.CodeFrame[]>() satisfies snapshot.SnapshotBlock["freedAt"];
  it satisfies linmem.Block;
});
void ((it: snapshot.DecodeOptions) => {
  some<number>() satisfies snapshot.DecodeOptions["maxBytes"];
  some<{ readonly maxBytes?: number; }>() satisfies snapshot.DecodeOptions;
});
void ((it: snapshot.MemoryRegion) => {
  some<"static" | "stack" | "arena">() satisfies snapshot.MemoryRegion["kind"];
  some<number>() satisfies snapshot.MemoryRegion["address"];
  some<number>() satisfies snapshot.MemoryRegion["size"];
  some<number>() satisfies snapshot.MemoryRegion["cursor"];
});
void ((it: snapshot.Snapshot) => {
  some<string>() satisfies snapshot.Snapshot["name"];
  some<"heap" | "checker" | "module">() satisfies snapshot.Snapshot["source"];
  some<Uint8Array>() satisfies snapshot.Snapshot["memory"];
  some<readonly snapshot.MemoryRegion[]>() satisfies snapshot.Snapshot["regions"];
  some<snapshot.BlockList>() satisfies snapshot.Snapshot["blocks"];
  some<snapshot.BlockList>() satisfies snapshot.Snapshot["history"];
  some<readonly linmem.Layout[]>() satisfies snapshot.Snapshot["types"];
  some<readonly check.Finding[]>() satisfies snapshot.Snapshot["findings"];
  some<readonly string[]>() satisfies snapshot.Snapshot["notes"];
});
void ((it: snapshot.HistoryOptions) => {
  some<number>() satisfies snapshot.HistoryOptions["limit"];
  some<{ readonly limit?: number; }>() satisfies snapshot.HistoryOptions;
});
void ((it: snapshot.SnapshotOptions) => {
  some<string>() satisfies snapshot.SnapshotOptions["name"];
  some<Bytes$23>() satisfies snapshot.SnapshotOptions["module"];
  some<readonly linmem.Layout[]>() satisfies snapshot.SnapshotOptions["types"];
  some<check.CheckReport>() satisfies snapshot.SnapshotOptions["report"];
  some<{ readonly name?: string; readonly module?: Bytes$23; readonly types?: readonly linmem.Layout[]; readonly report?: check.CheckReport; }>() satisfies snapshot.SnapshotOptions;
});
void ((it: vitest.ExpectedLayout) => {
  some<number>() satisfies vitest.ExpectedLayout["size"];
  some<number>() satisfies vitest.ExpectedLayout["align"];
  some<Readonly<Record<string, number>>>() satisfies vitest.ExpectedLayout["offsets"];
});
