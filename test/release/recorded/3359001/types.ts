import * as linmem from "linmem";
import * as check from "linmem/check";
import * as codegen from "linmem/codegen";
import * as header from "linmem/header";
import * as snapshot from "linmem/snapshot";
import * as vitest from "linmem/vitest";
import * as vitest_check from "linmem/vitest/check";
import * as page from "linmem/page";
import * as standalone from "linmem/standalone";
import * as transform from "linmem/transform";
import * as probes from "linmem/probes";
import * as tracking from "linmem/tracking";

const samples = { number: linmem.f64,big: linmem.u64,flag: linmem.bool,list: linmem.array(linmem.Point2D, 2),name: linmem.chars(4),raw: linmem.opaque("Raw", 4, 4),next: linmem.pointer(linmem.u8),text: linmem.cString,kind: linmem.enumeration("Kind", linmem.u8, { one: 1 }),either: linmem.union("Either", { int: linmem.i32, float: linmem.f32 }),maybe: linmem.option(linmem.i32) };
const Sample = linmem.struct("Sample", samples);
type Sample = typeof Sample;
declare function some<T>(): T;

type Attempt$0<T, E extends linmem.LinmemError> = { readonly ok: true; readonly value: T; } | { readonly ok: false; readonly error: E; };
type Pointee$1 = linmem.Layout | (() => void) | null;
type AnyRecord$2 = linmem.RecordLayout<"struct", unknown> | linmem.RecordLayout<"union", unknown>;
type Members$3 = Readonly<Record<string, linmem.Layout | linmem.Member>>;
type ScalarValue$4 = number | bigint | boolean;
type NoFields$5 = Record<never, never>;
type SliceLayout$6<T> = linmem.StructLayout<{ address: linmem.PointerLayout<T, number>; byteLength: typeof linmem.u32; }>;
type TextByte$7 = any;
type VecLayout$8<T> = linmem.StructLayout<{ address: linmem.PointerLayout<T, number>; byteLength: typeof linmem.u32; capacity: typeof linmem.u32; owner: typeof linmem.u32; }>;
type AnonymousKeys$12<M> = { [K in keyof M]: M[K] extends linmem.Member<linmem.Layout, false> ? K : never; }[keyof M];
type TypeOf$13<M> = M extends linmem.Member<infer T> ? T : M;
type Intersect$14<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void ? I : never;
type Lifted$15<T> = T extends linmem.RecordLayout<"struct" | "union", infer M> ? FieldTypes$11<M> : never;
type FieldTypes$11<M> = unknown extends M ? Record<string, linmem.Layout> : string extends keyof M ? Record<string, linmem.Layout> : { [K in keyof M as K extends AnonymousKeys$12<M> ? never : K]: TypeOf$13<M[K]>; } & Intersect$14<Lifted$15<TypeOf$13<M[AnonymousKeys$12<M>]>>>;
type Inputs$10<M> = { readonly [K in keyof FieldTypes$11<M>]?: linmem.Input<FieldTypes$11<M>[K]>; };
type Flatten$18<T> = { [K in keyof T]: T[K]; } & {};
type Values$19<M> = { -readonly [K in keyof FieldTypes$11<M>]: linmem.Value<FieldTypes$11<M>[K]>; };
type TaggedValue$17<Cases> = unknown extends Cases ? { tag: string; [field: string]: unknown; } : { [K in keyof Cases]: Flatten$18<{ tag: K; } & Values$19<Cases[K]>>; }[keyof Cases];
type TaggedInput$16<Cases> = unknown extends Cases ? TaggedValue$17<Cases> : { [K in keyof Cases]: { readonly tag: K; } & Inputs$10<Cases[K]>; }[keyof Cases];
type Input$9<T> = linmem.Layout extends T ? unknown : T extends linmem.PointerLayout<unknown, infer V> ? V | number | linmem.Placed | null : T extends linmem.ArrayLayout<infer Element> ? ArrayLike<linmem.Input<Element>> | linmem.Placed<T> : T extends linmem.RecordLayout<"struct" | "union", infer M> ? Inputs$10<M> | linmem.Placed<T> : T extends linmem.TaggedLayout<infer Cases> ? TaggedInput$16<Cases> : linmem.Value<T>;
type Value$20<T> = linmem.Layout extends T ? unknown : T extends linmem.ScalarLayout<infer V> ? V : T extends linmem.EnumLayout<infer V> ? V : T extends linmem.PointerLayout<unknown, infer V> ? V : T extends linmem.CharsLayout ? string : T extends linmem.OpaqueLayout ? Uint8Array : T extends linmem.ArrayLayout<infer Element> ? linmem.Value<Element>[] : T extends linmem.RecordLayout<"struct" | "union", infer M> ? Flatten$18<Values$19<M>> : T extends linmem.TaggedLayout<infer Cases> ? TaggedValue$17<Cases> : never;
interface Sized$21 { readonly name: string; readonly size: number; readonly align: number; }
interface BitRange$22 { readonly offset: number; readonly width: number; }
type StructLayout$23<M = Members$3> = linmem.RecordLayout<"struct", M>;
type UnionLayout$24<M = Members$3> = linmem.RecordLayout<"union", M>;
type Handle$25<Name extends string = string> = any;
type Bytes$26 = ArrayBufferView | ArrayBufferLike;
type Followable$28 = linmem.PointerLayout | linmem.SliceLayout<unknown> | linmem.VecLayout<unknown>;
type PointerNames$27<M> = { [K in keyof FieldTypes$11<M>]: Extract<FieldTypes$11<M>[K], Followable$28> extends never ? never : K; }[keyof FieldTypes$11<M>];
type Pointee$29<P> = linmem.Layout extends P ? unknown : P extends linmem.PointerLayout<infer Target> ? Target extends string ? string | null : linmem.View<Target extends () => infer Lazy ? Lazy : Target> | null : P extends linmem.SliceLayout<infer Element> | linmem.VecLayout<infer Element> ? Element extends TextByte$7 ? linmem.Str : linmem.Slice<Element> : never;
type OptionLayout$30<T extends linmem.Layout> = ReturnType<typeof linmem.option<T>>;
type Borrowed$31<V> = V extends infer Bare & Disposable ? Bare : V;
type Owned$32<V> = V & Disposable;
type Part$33<T> = linmem.Layout extends T ? unknown : T extends linmem.ArrayLayout<infer Element> ? linmem.Slice<Element> : T extends linmem.RecordLayout<"struct" | "union", infer M> ? { -readonly [K in keyof FieldTypes$11<M>]: Part$33<FieldTypes$11<M>[K]>; } & linmem.Placed<T> : T extends linmem.TaggedLayout<unknown> ? Readonly<linmem.Value<T>> : linmem.Value<T>;
type NumberArray$36 = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;
type BigIntArray$37 = BigUint64Array | BigInt64Array;
type TypedArray$35 = NumberArray$36 | BigIntArray$37;
type ArrayFor$34<V> = unknown extends V ? TypedArray$35 : V extends number ? NumberArray$36 : V extends bigint ? BigIntArray$37 : never;
type NumberPath$38<V> = unknown extends V ? string : { [K in keyof V & string]: V[K] extends number | bigint ? K : V[K] extends object ? `${K}${"." | "["}${string}` : unknown extends V[K] ? string : never; }[keyof V & string];
type At$39<V, Path> = Path extends keyof V ? V[Path] : Path extends `${infer Head extends keyof V & string}.${infer Rest}` ? At$39<V[Head], Rest> : unknown;
type TypedArrayOf$40<T> = T extends linmem.ScalarLayout<number> ? NumberArray$36 : T extends linmem.ScalarLayout<bigint> ? BigIntArray$37 : never;
type View$41<T> = linmem.Layout extends T ? unknown : T extends linmem.ArrayLayout | linmem.RecordLayout<"struct" | "union", unknown> ? Part$33<T> : linmem.Cell<T>;
interface MemorySource$42 { readonly buffer: ArrayBufferLike; }
type Address$43 = number | bigint;
type Declared$45<Name extends string, StandIn> = typeof globalThis extends { WebAssembly: Record<Name, { prototype: infer Instance; }>; } ? Instance : StandIn;
type WasmMemory$44 = Declared$45<"Memory", { readonly buffer: ArrayBuffer; grow(pages: number): number; }>;
type WasmTable$46 = Declared$45<"Table", { readonly length: number; grow(slots: number): number; }>;
interface AllocatorFunctions$47 { readonly malloc: (size: number, align: number) => number | bigint; readonly free: (address: number, size: number, align: number) => unknown; }
interface OwningRegion$48 extends linmem.Region<Disposable> {
  arena: (options?: linmem.ArenaOptions) => linmem.Arena;
  adopt: <T extends linmem.Layout>(type: T, target: Address$43 | linmem.Placed<T> | null, options?: linmem.AdoptOptions) => linmem.Owned<linmem.View<T>>;
  adoptSlice: <T extends linmem.Layout>(element: T, address: Address$43, length: number, options?: linmem.AdoptOptions) => linmem.Owned<linmem.Slice<T>>;
  adoptCString: (address: Address$43, options?: linmem.AdoptOptions) => linmem.Owned<linmem.Str>;
}
type Parameter$49 = linmem.Layout | linmem.OutParameter;
type Result$50 = linmem.Layout | linmem.OwnedString | undefined;
type Has$53<P, Key> = Key extends keyof P ? true : false;
declare const actionType$54: unique symbol;
declare const handleName$55: unique symbol;
type Resolved$56<Target> = Target extends () => infer Lazy ? Lazy : Target;
type OneOrMany$58<T> = T extends linmem.ArrayLayout ? linmem.Input<T> : linmem.Input<T> | ArrayLike<linmem.Input<T>>;
type Copied$57<Target> = Target extends string ? string | Bytes$26 : Resolved$56<Target> extends linmem.Layout ? OneOrMany$58<Resolved$56<Target>> : never;
type Argument$52<P> = Has$53<P, typeof actionType$54> extends true ? linmem.FunctionPointer<P> : Has$53<P, typeof handleName$55> extends true ? linmem.Value<P> | null : P extends linmem.AccessPointer<infer Target> ? Target extends string ? linmem.Text : linmem.Pointer<Resolved$56<Target>> : P extends linmem.PointerLayout<infer Target> ? Copied$57<Target> | linmem.Input<P> : linmem.Input<P>;
type Arguments$51<Ps> = Ps extends readonly [infer P, ...infer Rest] ? P extends linmem.OutParameter<infer T, infer Reads> ? [Reads] extends [true] ? [Argument$52<T>, ...Arguments$51<Rest>] : Arguments$51<Rest> : [Argument$52<P>, ...Arguments$51<Rest>] : Ps extends readonly [] ? [] : unknown[];
type TargetOf$62<P> = P extends linmem.PointerLayout<infer Target> ? Resolved$56<Target> : never;
type Returned$61<R> = R extends linmem.OwnedString | linmem.PointerLayout<string> ? string | null : Has$53<R, typeof handleName$55> extends true ? R extends linmem.HandleLayout<infer Name> ? linmem.Handle<Name> | null : never : R extends linmem.AccessPointer ? TargetOf$62<R> extends AnyRecord$2 ? linmem.View<TargetOf$62<R>> | null : number : linmem.Value<R>;
type Outs$60<Ps> = Ps extends readonly [infer P, ...infer Rest] ? P extends linmem.OutParameter<infer T> ? [Returned$61<T>, ...Outs$60<Rest>] : Outs$60<Rest> : [];
type Results$59<Ps, R> = Outs$60<Ps> extends [] ? R extends undefined ? undefined : Returned$61<R> : R extends undefined ? Outs$60<Ps> : [Returned$61<R>, ...Outs$60<Ps>];
type FunctionTable$63 = Readonly<Record<string, () => linmem.FunctionSignature>>;
type VariableTable$64 = Readonly<Record<string, () => linmem.Layout | "text">>;
type SignatureOf$66<F extends FunctionTable$63, K> = ReturnType<F[K & keyof F]>;
type InferredFunctions$65<F extends FunctionTable$63> = { readonly [K in keyof F]: (...args: Arguments$51<SignatureOf$66<F, K>["parameters"]>) => Results$59<SignatureOf$66<F, K>["parameters"], SignatureOf$66<F, K>["result"]>; };
interface FunctionOptions$67 { readonly exportName?: string; readonly hasDefaults?: boolean; }
type CallbackFunction$68<Ps extends readonly unknown[], R> = (...args: { -readonly [K in keyof Ps]: Returned$61<Ps[K]>; }) => R extends undefined ? void : linmem.Input<R>;
type FunctionPointer$69<T> = T extends linmem.CallbackLayout<infer A> ? A | linmem.Callback<A> | number | null : never;
type Element$72<T> = T extends linmem.PointerLayout ? Argument$52<T> : linmem.Input<T>;
type Pointed$71<T> = T extends linmem.PointerLayout ? linmem.Placed | readonly Element$72<T>[] : T extends linmem.ScalarLayout | linmem.EnumLayout ? linmem.Placed<T> | linmem.Placed<linmem.ArrayLayout<T>> | linmem.Str | ArrayLike<linmem.Input<T>> | DataView | ArrayBufferLike : T extends linmem.ArrayLayout ? linmem.Input<T> : T extends linmem.Layout ? linmem.Input<T> | linmem.Placed<T> | linmem.Placed<linmem.ArrayLayout<T>> | readonly linmem.Input<T>[] : never;
type Address$73 = any;
type Pointer$70<T = null> = [T] extends [null] ? Bytes$26 | linmem.Placed | number | null : Pointed$71<T> | Address$73 | null;
type PointerNames$77<Names, Ps> = { [I in keyof Names & keyof Ps & `${number}`]: Ps[I] extends linmem.PointerLayout ? Names[I] : never; }[keyof Names & keyof Ps & `${number}`];
interface Freed$78<F> { readonly free: (keyof F & string) | "free"; }
type OverrideOf$76<F, S extends linmem.FunctionSignature> = { readonly [Name in PointerNames$77<S["names"], S["parameters"]> & string]?: "out" | "inout" | "string" | Freed$78<F>; } & { readonly return?: S["result"] extends linmem.PointerLayout ? "string" | "address" | Freed$78<F> : never; };
type OverridesOf$75<F extends FunctionTable$63> = { readonly [K in keyof F]?: OverrideOf$76<F, SignatureOf$66<F, K>>; };
type Overrides$74<C> = C extends linmem.Connect<infer F, VariableTable$64, unknown> ? OverridesOf$75<F> : never;
type Definitions$79 = readonly (linmem.Layout | CallableFunction)[] | Readonly<Record<string, unknown>>;
type WasmImports$80 = Readonly<Record<string, object>>;
declare const ALLOCATOR_ROLES$81: readonly ["malloc", "free", "calloc", "realloc", "aligned_alloc", "posix_memalign", "malloc_usable_size", "__rust_alloc", "__rust_dealloc", "__rust_realloc", "__rust_alloc_zeroed"];
declare const FREED_BY$83: readonly ["collector", "heap-reset", "arena-reset", "arena-rewind", "arena-dispose", "in-arena-return"];
type FreedBy$82 = (typeof FREED_BY$83)[number];
type WasmInstance$84 = Declared$45<"Instance", { readonly exports: Record<string, unknown>; }>;
declare const FINDING_KINDS$85: readonly ["use-after-free", "heap-overflow", "double-free", "invalid-free", "null-access", "leak", "stack-overflow", "stack-leak", "stack-buffer-overflow", "mismatched-free"];
type Types$86 = readonly linmem.Layout[] | Readonly<Record<string, unknown>>;
declare const INFERENCES$87: readonly ["site", "pointer"];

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
void ((it: linmem.LinkingError) => {
  some<string>() satisfies linmem.LinkingError["name"];
  it satisfies linmem.LinmemError<"NOT_EXPORTED" | "NO_TABLE">;
  it instanceof linmem.LinkingError;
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
linmem.vecOf satisfies <T extends linmem.Layout>(element: T) => linmem.VecLayout<T>;
linmem.aligned satisfies <T extends linmem.Layout, Named extends boolean = true>(type: T | linmem.Member<T, Named>, align: number) => linmem.Member<T, Named>;
linmem.anonymous satisfies <T extends linmem.Layout>(type: T | linmem.Member<T>) => linmem.Member<T, false>;
linmem.bits satisfies <T extends linmem.ScalarLayout | linmem.EnumLayout>(type: T, width: 0) => linmem.Member<T, false>;
linmem.bits satisfies <T extends linmem.ScalarLayout | linmem.EnumLayout>(type: T, width: number) => linmem.Member<T, true>;
linmem.padding satisfies (size: number) => linmem.Member<linmem.ArrayLayout, false>;
linmem.cString satisfies linmem.PointerLayout<string, number>;
linmem.functionPointer satisfies linmem.PointerLayout<null, number>;
linmem.pointer satisfies () => linmem.PointerLayout<null, number>;
linmem.pointer satisfies <Target extends Pointee$1 = null>(target?: Target) => linmem.PointerLayout<Target, number>;
linmem.wasm64 satisfies <Target>(type: linmem.PointerLayout<Target>) => linmem.PointerLayout<Target, bigint>;
linmem.constPointer satisfies () => linmem.AccessPointer<null>;
linmem.constPointer satisfies <Target extends Pointee$1>(target: Target) => linmem.AccessPointer<Target>;
linmem.handle satisfies <const Name extends string>(name: Name) => linmem.HandleLayout<Name>;
linmem.mutPointer satisfies () => linmem.AccessPointer<null>;
linmem.mutPointer satisfies <Target extends Pointee$1>(target: Target) => linmem.AccessPointer<Target>;
linmem.mutString satisfies linmem.AccessPointer<string>;
linmem.withAlignment satisfies <T extends AnyRecord$2 | linmem.EnumLayout>(type: T, align: number) => T;
linmem.struct satisfies <M extends Members$3>(name: string, members: M, options?: linmem.RecordOptions) => linmem.StructLayout<M>;
linmem.union satisfies <M extends Members$3>(name: string, members: M, options?: linmem.RecordOptions) => linmem.UnionLayout<M>;
linmem.bigEndian satisfies <V extends ScalarValue$4>(type: linmem.ScalarLayout<V>) => linmem.ScalarLayout<V>;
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
linmem.option satisfies <T extends linmem.Layout>(value: T, options?: linmem.TaggedOptions<"None" | "Some">) => linmem.TaggedLayout<{ None: NoFields$5; Some: { value: T; }; }>;
linmem.result satisfies <T extends linmem.Layout, E extends linmem.Layout>(value: T, error: E, options?: linmem.TaggedOptions<"Ok" | "Err">) => linmem.TaggedLayout<{ Ok: { value: T; }; Err: { error: E; }; }>;
linmem.taggedUnion satisfies <Cases extends Readonly<Record<string, Members$3>>>(name: string, cases: Cases, options?: linmem.TaggedOptions<NoInfer<keyof Cases & string>>) => linmem.TaggedLayout<Cases>;
some<SliceLayout$6<Sample>>() satisfies linmem.SliceLayout<Sample>;
some<linmem.SliceLayout<TextByte$7>>() satisfies linmem.StrLayout;
some<VecLayout$8<Sample>>() satisfies linmem.VecLayout<Sample>;
some<Input$9<Sample>>() satisfies linmem.Input<Sample>;
some<Input$9<typeof samples.number>>() satisfies linmem.Input<typeof samples.number>;
some<Input$9<typeof samples.big>>() satisfies linmem.Input<typeof samples.big>;
some<Input$9<typeof samples.flag>>() satisfies linmem.Input<typeof samples.flag>;
some<Input$9<typeof samples.list>>() satisfies linmem.Input<typeof samples.list>;
some<Input$9<typeof samples.name>>() satisfies linmem.Input<typeof samples.name>;
some<Input$9<typeof samples.raw>>() satisfies linmem.Input<typeof samples.raw>;
some<Input$9<typeof samples.next>>() satisfies linmem.Input<typeof samples.next>;
some<Input$9<typeof samples.text>>() satisfies linmem.Input<typeof samples.text>;
some<Input$9<typeof samples.kind>>() satisfies linmem.Input<typeof samples.kind>;
some<Input$9<typeof samples.either>>() satisfies linmem.Input<typeof samples.either>;
some<Input$9<typeof samples.maybe>>() satisfies linmem.Input<typeof samples.maybe>;
{
  type T = Sample;
  const it = some<linmem.Placed<T>>();
}
some<Value$20<Sample>>() satisfies linmem.Value<Sample>;
some<Value$20<typeof samples.number>>() satisfies linmem.Value<typeof samples.number>;
some<Value$20<typeof samples.big>>() satisfies linmem.Value<typeof samples.big>;
some<Value$20<typeof samples.flag>>() satisfies linmem.Value<typeof samples.flag>;
some<Value$20<typeof samples.list>>() satisfies linmem.Value<typeof samples.list>;
some<Value$20<typeof samples.name>>() satisfies linmem.Value<typeof samples.name>;
some<Value$20<typeof samples.raw>>() satisfies linmem.Value<typeof samples.raw>;
some<Value$20<typeof samples.next>>() satisfies linmem.Value<typeof samples.next>;
some<Value$20<typeof samples.text>>() satisfies linmem.Value<typeof samples.text>;
some<Value$20<typeof samples.kind>>() satisfies linmem.Value<typeof samples.kind>;
some<Value$20<typeof samples.either>>() satisfies linmem.Value<typeof samples.either>;
some<Value$20<typeof samples.maybe>>() satisfies linmem.Value<typeof samples.maybe>;
void (<Element extends linmem.Layout = linmem.Layout>(it: linmem.ArrayLayout<Element>) => {
  some<"array">() satisfies linmem.ArrayLayout<Element>["kind"];
  some<Element>() satisfies linmem.ArrayLayout<Element>["element"];
  some<number>() satisfies linmem.ArrayLayout<Element>["length"];
  some<boolean>() satisfies linmem.ArrayLayout<Element>["flexible"];
  it satisfies Sized$21;
});
void ((it: linmem.CharsLayout) => {
  some<"chars">() satisfies linmem.CharsLayout["kind"];
  it satisfies Sized$21;
});
void (<V extends number | bigint = number | bigint, Names extends string = string>(it: linmem.EnumLayout<V,Names>) => {
  some<"enum">() satisfies linmem.EnumLayout<V,Names>["kind"];
  some<linmem.ScalarLayout<V>>() satisfies linmem.EnumLayout<V,Names>["base"];
  some<Readonly<Record<Names, V>>>() satisfies linmem.EnumLayout<V,Names>["values"];
  some<boolean>() satisfies linmem.EnumLayout<V,Names>["open"];
  it satisfies Sized$21;
});
void ((it: linmem.Field) => {
  some<string>() satisfies linmem.Field["name"];
  some<linmem.Layout>() satisfies linmem.Field["type"];
  some<number>() satisfies linmem.Field["offset"];
  some<number>() satisfies linmem.Field["size"];
  some<BitRange$22>() satisfies linmem.Field["bits"];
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
  it satisfies Sized$21;
});
void (<Target = unknown, V extends number | bigint = number | bigint>(it: linmem.PointerLayout<Target,V>) => {
  some<"pointer">() satisfies linmem.PointerLayout<Target,V>["kind"];
  some<"data" | "string" | "function">() satisfies linmem.PointerLayout<Target,V>["to"];
  some<linmem.Layout | null>() satisfies linmem.PointerLayout<Target,V>["target"];
  some<"const" | "mut">() satisfies linmem.PointerLayout<Target,V>["access"];
  some<true>() satisfies linmem.PointerLayout<Target,V>["nonNull"];
  some<linmem.Signature>() satisfies linmem.PointerLayout<Target,V>["signature"];
  it satisfies Sized$21;
});
void (<Kind extends "struct" | "union" = "struct" | "union", M = Members$3>(it: linmem.RecordLayout<Kind,M>) => {
  some<Kind>() satisfies linmem.RecordLayout<Kind,M>["kind"];
  some<readonly linmem.Field[]>() satisfies linmem.RecordLayout<Kind,M>["fields"];
  some<true>() satisfies linmem.RecordLayout<Kind,M>["alignInferred"];
  some<true>() satisfies linmem.RecordLayout<Kind,M>["indirect"];
  it.offsetOf satisfies (path: string) => number;
  it satisfies Sized$21;
});
void (<V extends ScalarValue$4 = ScalarValue$4>(it: linmem.ScalarLayout<V>) => {
  some<"scalar">() satisfies linmem.ScalarLayout<V>["kind"];
  some<"signed" | "unsigned" | "float" | "bool">() satisfies linmem.ScalarLayout<V>["encoding"];
  some<boolean>() satisfies linmem.ScalarLayout<V>["bigEndian"];
  it satisfies Sized$21;
});
void ((it: linmem.Signature) => {
  some<readonly linmem.Layout[]>() satisfies linmem.Signature["parameters"];
  some<linmem.Layout | undefined>() satisfies linmem.Signature["result"];
  some<readonly string[]>() satisfies linmem.Signature["names"];
  some<true>() satisfies linmem.Signature["variadic"];
});
some<StructLayout$23<Sample>>() satisfies linmem.StructLayout<Sample>;
void (<Cases = Readonly<Record<string, Members$3>>>(it: linmem.TaggedLayout<Cases>) => {
  some<"tagged">() satisfies linmem.TaggedLayout<Cases>["kind"];
  some<linmem.Field>() satisfies linmem.TaggedLayout<Cases>["tag"];
  some<readonly linmem.Variant[]>() satisfies linmem.TaggedLayout<Cases>["variants"];
  some<true>() satisfies linmem.TaggedLayout<Cases>["alignInferred"];
  it satisfies Sized$21;
});
some<UnionLayout$24<Sample>>() satisfies linmem.UnionLayout<Sample>;
void ((it: linmem.Variant) => {
  some<string>() satisfies linmem.Variant["name"];
  some<number | bigint>() satisfies linmem.Variant["discriminant"];
  some<readonly linmem.Field[]>() satisfies linmem.Variant["fields"];
});
void (<Target = unknown>(it: linmem.AccessPointer<Target>) => {
  some<"const" | "mut">() satisfies linmem.AccessPointer<Target>["access"];
  it satisfies linmem.PointerLayout<Target, number>;
});
some<Handle$25<string>>() satisfies linmem.Handle<string>;
void (<Name extends string = string>(it: linmem.HandleLayout<Name>) => {
  it satisfies linmem.PointerLayout<null, linmem.Handle<Name>>;
});
void ((it: linmem.RecordOptions) => {
  some<boolean>() satisfies linmem.RecordOptions["indirect"];
  some<boolean>() satisfies linmem.RecordOptions["packed"];
  some<number>() satisfies linmem.RecordOptions["pack"];
  some<number>() satisfies linmem.RecordOptions["align"];
  some<{ readonly indirect?: boolean; readonly packed?: boolean; readonly pack?: number; readonly align?: number; }>() satisfies linmem.RecordOptions;
});
void (<Names extends string = string>(it: linmem.TaggedOptions<Names>) => {
  some<"C" | linmem.ScalarLayout<number | bigint> | readonly ["C", linmem.ScalarLayout<number | bigint>]>() satisfies linmem.TaggedOptions<Names>["repr"];
  some<Readonly<Partial<Record<Names, number | bigint>>>>() satisfies linmem.TaggedOptions<Names>["discriminants"];
  some<number>() satisfies linmem.TaggedOptions<Names>["align"];
  some<{ readonly repr?: "C" | linmem.ScalarLayout<number | bigint> | readonly ["C", linmem.ScalarLayout<number | bigint>]; readonly discriminants?: Readonly<Partial<Record<Names, number | bigint>>>; readonly align?: number; }>() satisfies linmem.TaggedOptions<Names>;
});
linmem.fromBytes satisfies <T extends linmem.Layout>(type: T, bytes: Bytes$26) => linmem.Value<T>;
linmem.toBytes satisfies <T extends linmem.Layout>(type: T, value: linmem.Input<T>) => Uint8Array;
linmem.transmute satisfies <From extends linmem.Layout, To extends linmem.Layout>(from: From, to: To, value: linmem.Input<From>) => linmem.Value<To>;
linmem.tryFromBytes satisfies <T extends linmem.Layout>(type: T, bytes: Bytes$26) => linmem.Attempt<linmem.Value<T>, linmem.CastError>;
linmem.tryTransmute satisfies <From extends linmem.Layout, To extends linmem.Layout>(from: From, to: To, value: linmem.Input<From>) => linmem.Attempt<linmem.Value<To>, linmem.CastError>;
linmem.castSlice satisfies <T extends linmem.Layout>(element: T, source: linmem.Placed | Bytes$26) => linmem.Slice<T>;
linmem.tryCastSlice satisfies <T extends linmem.Layout>(element: T, source: linmem.Placed | Bytes$26) => linmem.Attempt<linmem.Slice<T>, linmem.CastError>;
linmem.deref satisfies <M, K extends PointerNames$27<M> & keyof FieldTypes$11<M>>(view: linmem.Placed<linmem.RecordLayout<"struct" | "union", M>>, field: K, options?: linmem.CStringOptions) => Pointee$29<FieldTypes$11<M>[K]>;
linmem.deref satisfies <P extends Followable$28>(slice: linmem.Placed<linmem.ArrayLayout<P>>, index: number, options?: linmem.CStringOptions) => Pointee$29<P>;
linmem.deref satisfies <P extends Followable$28>(cell: linmem.Placed<P>, key?: undefined, options?: linmem.CStringOptions) => Pointee$29<P>;
linmem.disableCodeGeneration satisfies () => void;
linmem.onceCell satisfies <T extends linmem.Layout>(cell: linmem.Cell<OptionLayout$30<T>>) => linmem.OnceCell<T> & Disposable;
linmem.addressOf satisfies (target: linmem.Placed | object | null) => number;
linmem.unchecked satisfies <V extends linmem.Placed>(view: V) => Borrowed$31<V>;
void ((it: linmem.CStringOptions) => {
  some<number>() satisfies linmem.CStringOptions["maxBytes"];
  it satisfies linmem.TextOptions;
});
{
  type T = Sample;
  const it = some<linmem.OnceCell<T>>();
  it.get satisfies () => linmem.Value<T> | undefined;
  it.set satisfies (value: linmem.Input<T>) => boolean;
  it satisfies linmem.Placed<OptionLayout$30<T>>;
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
some<Owned$32<Sample>>() satisfies linmem.Owned<Sample>;
{
  type T = Sample;
  const it = some<linmem.Slice<T>>();
  some<number>() satisfies linmem.Slice<T>["length"];
  it satisfies { [index: number]: Part$33<T>; };
  it.get satisfies (index: number) => Part$33<T>;
  it.set satisfies (index: number, value: linmem.Input<T>) => void;
  it.at satisfies (index: number) => Part$33<T> | undefined;
  some<Part$33<T> | undefined>() satisfies linmem.Slice<T>["first"];
  some<Part$33<T> | undefined>() satisfies linmem.Slice<T>["last"];
  it.swap satisfies (first: number, second: number) => void;
  it.subslice satisfies (start: number, end?: number) => linmem.Slice<T>;
  it.splitAt satisfies (index: number) => [linmem.Slice<T>, linmem.Slice<T>];
  it.windows satisfies (size: number) => IterableIterator<linmem.Slice<T>>;
  it.withLength satisfies (length: number) => linmem.Slice<T>;
  it.assign satisfies (values: ArrayLike<linmem.Input<T>>) => void;
  it.toArray satisfies () => linmem.Value<T>[];
  it.toTypedArray satisfies () => ArrayFor$34<linmem.Value<T>>;
  it.toTypedArray satisfies <A extends TypedArray$35 | Uint8ClampedArray>(into: A) => A;
  it.readField satisfies <P extends NumberPath$38<linmem.Value<T>>>(path: P) => ArrayFor$34<At$39<linmem.Value<T>, P>>;
  it.readField satisfies <A extends TypedArray$35 | Uint8ClampedArray>(path: NumberPath$38<linmem.Value<T>>, into: A) => A;
  it.writeField satisfies (path: NumberPath$38<linmem.Value<T>>, values: ArrayLike<number> | ArrayLike<bigint>) => void;
  it.uncheckedTypedArray satisfies () => TypedArrayOf$40<T>;
  it satisfies Iterable<Part$33<T>>;
  it satisfies linmem.Placed<linmem.ArrayLayout<T & linmem.Layout>>;
}
void ((it: linmem.Str) => {
  some<linmem.Slice<linmem.ScalarLayout<number>>>() satisfies linmem.Str["bytes"];
  some<number>() satisfies linmem.Str["byteLength"];
  it.isUtf8 satisfies () => boolean;
  it.toString satisfies (options?: linmem.TextOptions) => string;
  it satisfies linmem.Placed;
});
some<View$41<Sample>>() satisfies linmem.View<Sample>;
some<View$41<typeof samples.number>>() satisfies linmem.View<typeof samples.number>;
some<View$41<typeof samples.big>>() satisfies linmem.View<typeof samples.big>;
some<View$41<typeof samples.flag>>() satisfies linmem.View<typeof samples.flag>;
some<View$41<typeof samples.list>>() satisfies linmem.View<typeof samples.list>;
some<View$41<typeof samples.name>>() satisfies linmem.View<typeof samples.name>;
some<View$41<typeof samples.raw>>() satisfies linmem.View<typeof samples.raw>;
some<View$41<typeof samples.next>>() satisfies linmem.View<typeof samples.next>;
some<View$41<typeof samples.text>>() satisfies linmem.View<typeof samples.text>;
some<View$41<typeof samples.kind>>() satisfies linmem.View<typeof samples.kind>;
some<View$41<typeof samples.either>>() satisfies linmem.View<typeof samples.either>;
some<View$41<typeof samples.maybe>>() satisfies linmem.View<typeof samples.maybe>;
linmem.attach satisfies (module: object, options?: linmem.AttachOptions) => linmem.Heap;
linmem.diffBlocks satisfies (before: readonly linmem.LiveBlock[], after: readonly linmem.LiveBlock[]) => linmem.BlockDiff;
void ((it: linmem.SharedArena) => {
  some<number>() satisfies linmem.SharedArena["capacity"];
  linmem.SharedArena.over satisfies (memory: MemorySource$42, address: Address$43, size: number) => linmem.SharedArena;
  some<number>() satisfies linmem.SharedArena["used"];
  some<number>() satisfies linmem.SharedArena["remaining"];
  some<number>() satisfies linmem.SharedArena["highWater"];
  some<number>() satisfies linmem.SharedArena["allocCount"];
  some<number>() satisfies linmem.SharedArena["failedCount"];
  it.allocUnchecked satisfies (size: number, align?: number) => number;
  it.reset satisfies () => void;
  it satisfies linmem.Region;
  it instanceof linmem.SharedArena;
});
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
  some<WasmMemory$44>() satisfies linmem.AttachOptions["memory"];
  some<WasmTable$46>() satisfies linmem.AttachOptions["table"];
  it satisfies Partial<AllocatorFunctions$47>;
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
void (<Action = unknown>(it: linmem.Callback<Action>) => {
  some<number>() satisfies linmem.Callback<Action>["index"];
  it.dispose satisfies () => void;
  it satisfies linmem.Placed<linmem.CallbackLayout<Action>>;
  it satisfies Disposable;
});
void (<Action = unknown>(it: linmem.CallbackLayout<Action>) => {
  some<linmem.Signature>() satisfies linmem.CallbackLayout<Action>["signature"];
  it satisfies linmem.PointerLayout<null, number>;
});
void ((it: linmem.Heap) => {
  some<MemorySource$42>() satisfies linmem.Heap["memory"];
  it.view satisfies <T extends linmem.Layout>(type: T, address: Address$43) => linmem.View<T>;
  it.viewer satisfies <T extends linmem.Layout>(type: T) => (address: Address$43) => linmem.View<T>;
  it.slice satisfies <T extends linmem.Layout>(element: T, address: Address$43, length: number) => linmem.Slice<T>;
  it.read satisfies <T extends linmem.Layout>(type: T, address: Address$43) => linmem.Value<T>;
  it.write satisfies <T extends linmem.Layout>(type: T, address: Address$43, value: linmem.Input<T>) => void;
  it.readCString satisfies (address: Address$43, options?: linmem.CStringOptions) => string | null;
  it.cString satisfies (address: Address$43, options?: Pick<linmem.CStringOptions, "maxBytes">) => linmem.Str | null;
  it.str satisfies (address: Address$43, byteLength: number) => linmem.Str;
  it.free satisfies (target: linmem.Placed | Address$43 | null) => void;
  it.handOver satisfies (target: linmem.Placed | Address$43) => number;
  it.callback satisfies <Action>(type: linmem.CallbackLayout<Action>, action: NoInfer<Action>) => linmem.Callback<Action>;
  it.scope satisfies () => linmem.Scope;
  it.scope satisfies <R>(body: (scope: linmem.Scope) => R) => R;
  it.blocks satisfies () => linmem.LiveBlock[];
  some<boolean>() satisfies linmem.Heap["recordSites"];
  it.recordSites;
  it.stats satisfies () => linmem.HeapStats;
  it satisfies OwningRegion$48;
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
  it satisfies OwningRegion$48;
});
linmem.bind satisfies <const Ps extends readonly Parameter$49[], R extends Result$50 = undefined>(heap: linmem.Heap, exported: unknown, parameters: Ps, result?: R) => (...args: Arguments$51<Ps>) => Results$59<Ps, R>;
linmem.callback satisfies <const Ps extends readonly linmem.Layout[], R extends linmem.Layout | undefined = undefined>(parameters: Ps, result?: R) => linmem.CallbackLayout<linmem.CallbackFunction<Ps, R>>;
linmem.library satisfies <F extends FunctionTable$63, V extends VariableTable$64 = Record<never, never>, Typed = InferredFunctions$65<F>>(functions: F, variables?: V) => linmem.Connect<F, V, Typed>;
linmem.signature satisfies <const Names extends readonly string[], const Ps extends readonly Parameter$49[], R extends Result$50 = undefined>(names: Names, parameters: Ps, result?: R, options?: FunctionOptions$67) => linmem.FunctionSignature<Names, Ps, NoInfer<R>>;
linmem.inout satisfies <T extends linmem.Layout>(type: T) => linmem.OutParameter<T, true>;
linmem.out satisfies <T extends linmem.Layout>(type: T) => linmem.OutParameter<T, false>;
linmem.ownedString satisfies (free?: (address: number) => unknown) => linmem.OwnedString;
some<CallbackFunction$68<readonly unknown[],Sample>>() satisfies linmem.CallbackFunction<readonly unknown[],Sample>;
some<FunctionPointer$69<Sample>>() satisfies linmem.FunctionPointer<Sample>;
some<FunctionPointer$69<typeof samples.number>>() satisfies linmem.FunctionPointer<typeof samples.number>;
some<FunctionPointer$69<typeof samples.big>>() satisfies linmem.FunctionPointer<typeof samples.big>;
some<FunctionPointer$69<typeof samples.flag>>() satisfies linmem.FunctionPointer<typeof samples.flag>;
some<FunctionPointer$69<typeof samples.list>>() satisfies linmem.FunctionPointer<typeof samples.list>;
some<FunctionPointer$69<typeof samples.name>>() satisfies linmem.FunctionPointer<typeof samples.name>;
some<FunctionPointer$69<typeof samples.raw>>() satisfies linmem.FunctionPointer<typeof samples.raw>;
some<FunctionPointer$69<typeof samples.next>>() satisfies linmem.FunctionPointer<typeof samples.next>;
some<FunctionPointer$69<typeof samples.text>>() satisfies linmem.FunctionPointer<typeof samples.text>;
some<FunctionPointer$69<typeof samples.kind>>() satisfies linmem.FunctionPointer<typeof samples.kind>;
some<FunctionPointer$69<typeof samples.either>>() satisfies linmem.FunctionPointer<typeof samples.either>;
some<FunctionPointer$69<typeof samples.maybe>>() satisfies linmem.FunctionPointer<typeof samples.maybe>;
some<Pointer$70<Sample>>() satisfies linmem.Pointer<Sample>;
some<Pointer$70<typeof samples.number>>() satisfies linmem.Pointer<typeof samples.number>;
some<Pointer$70<typeof samples.big>>() satisfies linmem.Pointer<typeof samples.big>;
some<Pointer$70<typeof samples.flag>>() satisfies linmem.Pointer<typeof samples.flag>;
some<Pointer$70<typeof samples.list>>() satisfies linmem.Pointer<typeof samples.list>;
some<Pointer$70<typeof samples.name>>() satisfies linmem.Pointer<typeof samples.name>;
some<Pointer$70<typeof samples.raw>>() satisfies linmem.Pointer<typeof samples.raw>;
some<Pointer$70<typeof samples.next>>() satisfies linmem.Pointer<typeof samples.next>;
some<Pointer$70<typeof samples.text>>() satisfies linmem.Pointer<typeof samples.text>;
some<Pointer$70<typeof samples.kind>>() satisfies linmem.Pointer<typeof samples.kind>;
some<Pointer$70<typeof samples.either>>() satisfies linmem.Pointer<typeof samples.either>;
some<Pointer$70<typeof samples.maybe>>() satisfies linmem.Pointer<typeof samples.maybe>;
some<string | Bytes$26 | linmem.Placed | number | null>() satisfies linmem.Text;
void (<Names extends readonly string[] = readonly string[], Ps extends readonly Parameter$49[] = readonly Parameter$49[], R extends Result$50 = Result$50>(it: linmem.FunctionSignature<Names,Ps,R>) => {
  some<Names>() satisfies linmem.FunctionSignature<Names,Ps,R>["names"];
  some<Ps>() satisfies linmem.FunctionSignature<Names,Ps,R>["parameters"];
  some<R>() satisfies linmem.FunctionSignature<Names,Ps,R>["result"];
  it satisfies FunctionOptions$67;
});
some<Overrides$74<Sample>>() satisfies linmem.Overrides<Sample>;
some<Overrides$74<typeof samples.number>>() satisfies linmem.Overrides<typeof samples.number>;
some<Overrides$74<typeof samples.big>>() satisfies linmem.Overrides<typeof samples.big>;
some<Overrides$74<typeof samples.flag>>() satisfies linmem.Overrides<typeof samples.flag>;
some<Overrides$74<typeof samples.list>>() satisfies linmem.Overrides<typeof samples.list>;
some<Overrides$74<typeof samples.name>>() satisfies linmem.Overrides<typeof samples.name>;
some<Overrides$74<typeof samples.raw>>() satisfies linmem.Overrides<typeof samples.raw>;
some<Overrides$74<typeof samples.next>>() satisfies linmem.Overrides<typeof samples.next>;
some<Overrides$74<typeof samples.text>>() satisfies linmem.Overrides<typeof samples.text>;
some<Overrides$74<typeof samples.kind>>() satisfies linmem.Overrides<typeof samples.kind>;
some<Overrides$74<typeof samples.either>>() satisfies linmem.Overrides<typeof samples.either>;
some<Overrides$74<typeof samples.maybe>>() satisfies linmem.Overrides<typeof samples.maybe>;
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
  some<WasmMemory$44>() satisfies linmem.SandboxExports["memory"];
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
linmem.readLayouts satisfies (module: Bytes$26) => Promise<linmem.Layouts>;
linmem.verify satisfies (module?: Bytes$26 | linmem.Layouts, options?: linmem.VerifyOptions) => Promise<linmem.VerifyReport>;
some<Readonly<Record<string, linmem.Layout>>>() satisfies linmem.Layouts;
void ((it: linmem.Mismatch) => {
  some<"offset" | "size" | "align" | "type" | "missing" | "extra" | "value" | "neighbour">() satisfies linmem.Mismatch["kind"];
  some<string>() satisfies linmem.Mismatch["type"];
  some<string>() satisfies linmem.Mismatch["field"];
  some<number | string>() satisfies linmem.Mismatch["expected"];
  some<number | string>() satisfies linmem.Mismatch["actual"];
  some<string>() satisfies linmem.Mismatch["message"];
});
void ((it: linmem.SignatureReport) => {
  some<string>() satisfies linmem.SignatureReport["name"];
  some<readonly linmem.Mismatch[]>() satisfies linmem.SignatureReport["mismatches"];
});
void ((it: linmem.TypeReport) => {
  some<string>() satisfies linmem.TypeReport["name"];
  some<linmem.Layout>() satisfies linmem.TypeReport["layout"];
  some<number>() satisfies linmem.TypeReport["probedFields"];
  some<number>() satisfies linmem.TypeReport["roundTrips"];
  some<readonly linmem.Mismatch[]>() satisfies linmem.TypeReport["mismatches"];
});
void ((it: linmem.Unchecked) => {
  some<string>() satisfies linmem.Unchecked["name"];
  some<string>() satisfies linmem.Unchecked["reason"];
});
void ((it: linmem.VerifyReport) => {
  some<boolean>() satisfies linmem.VerifyReport["ok"];
  some<"probes" | "layouts">() satisfies linmem.VerifyReport["evidence"];
  some<readonly linmem.TypeReport[]>() satisfies linmem.VerifyReport["types"];
  some<readonly linmem.SignatureReport[]>() satisfies linmem.VerifyReport["signatures"];
  some<readonly linmem.Unchecked[]>() satisfies linmem.VerifyReport["unchecked"];
});
void ((it: linmem.VerifyOptions) => {
  some<Definitions$79>() satisfies linmem.VerifyOptions["definitions"];
  some<{ readonly definitions?: Definitions$79; }>() satisfies linmem.VerifyOptions;
});
void ((it: check.CheckError) => {
  some<string>() satisfies check.CheckError["name"];
  it satisfies linmem.LinmemError<"UNCHECKABLE" | "INVALID_OPTION" | "HALTED">;
  it instanceof check.CheckError;
});
void ((it: check.CheckedModule) => {
  check.CheckedModule satisfies new (bytes: Bytes$26, options?: check.CheckOptions) => unknown;
  it.instantiate satisfies (imports?: WasmImports$80) => Promise<check.CheckedInstance>;
  it.instantiateSync satisfies (imports?: WasmImports$80) => check.CheckedInstance;
  it instanceof check.CheckedModule;
});
check.check satisfies (bytes: Bytes$26, imports?: WasmImports$80, options?: check.CheckOptions) => Promise<check.CheckedInstance>;
check.formatFinding satisfies (finding: check.Finding, options?: check.FormatOptions) => string;
check.formatProfile satisfies (profile: check.HeapProfile, options?: check.FormatOptions) => string;
check.formatReport satisfies (report: check.CheckReport, options?: check.FormatOptions) => string;
void ((it: check.FormatOptions) => {
  some<string>() satisfies check.FormatOptions["directory"];
  some<{ readonly directory?: string; }>() satisfies check.FormatOptions;
});
check.toPprof satisfies (profile: check.HeapProfile) => Uint8Array;
some<(typeof ALLOCATOR_ROLES$81)[number]>() satisfies check.AllocatorRole;
void ((it: check.CheckOptions) => {
  some<string>() satisfies check.CheckOptions["name"];
  some<"check" | "profile">() satisfies check.CheckOptions["mode"];
  some<Readonly<Partial<Record<check.AllocatorRole, string | number>>>>() satisfies check.CheckOptions["allocator"];
  some<boolean>() satisfies check.CheckOptions["halt"];
  some<readonly string[]>() satisfies check.CheckOptions["suppressions"];
  some<number>() satisfies check.CheckOptions["quarantineBytes"];
  some<boolean>() satisfies check.CheckOptions["allCallers"];
  some<string>() satisfies check.CheckOptions["sourceMap"];
  some<object>() satisfies check.CheckOptions["compileOptions"];
  some<(checker: check.Checker) => void>() satisfies check.CheckOptions["onStart"];
  some<(finding: check.Finding) => void>() satisfies check.CheckOptions["onFinding"];
  some<{ readonly name?: string; readonly mode?: "check" | "profile"; readonly allocator?: Readonly<Partial<Record<check.AllocatorRole, string | number>>>; readonly halt?: boolean; readonly suppressions?: readonly string[]; readonly quarantineBytes?: number; readonly allCallers?: boolean; readonly sourceMap?: string; readonly compileOptions?: object; readonly onStart?: (checker: check.Checker) => void; readonly onFinding?: (finding: check.Finding) => void; }>() satisfies check.CheckOptions;
});
void ((it: check.CheckReport) => {
  some<readonly check.Finding[]>() satisfies check.CheckReport["findings"];
  some<number>() satisfies check.CheckReport["suppressed"];
  some<readonly check.Coverage[]>() satisfies check.CheckReport["modules"];
  some<readonly check.Gap[]>() satisfies check.CheckReport["unchecked"];
  some<boolean>() satisfies check.CheckReport["heapChecked"];
  some<readonly check.Finding[]>() satisfies check.CheckReport["possiblyLost"];
  some<check.LiveHeap>() satisfies check.CheckReport["live"];
});
void ((it: check.CheckedBlock) => {
  some<readonly check.CodeFrame[]>() satisfies check.CheckedBlock["site"];
  some<readonly check.CodeFrame[]>() satisfies check.CheckedBlock["freedAt"];
  some<FreedBy$82>() satisfies check.CheckedBlock["freedBy"];
  it satisfies linmem.Block;
});
void ((it: check.CheckedInstance) => {
  some<WasmInstance$84>() satisfies check.CheckedInstance["instance"];
  some<check.Checker>() satisfies check.CheckedInstance["checker"];
});
void ((it: check.Checker) => {
  some<WasmMemory$44>() satisfies check.Checker["memory"];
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
  some<"variable" | "frame">() satisfies check.Coverage["stackLevel"];
  some<readonly string[]>() satisfies check.Coverage["notes"];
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
  some<check.Variable>() satisfies check.Finding["variable"];
  some<string>() satisfies check.Finding["field"];
  some<number>() satisfies check.Finding["count"];
  some<number>() satisfies check.Finding["indirectBytes"];
});
some<(typeof FINDING_KINDS$85)[number]>() satisfies check.FindingKind;
void ((it: check.Gap) => {
  some<readonly check.FindingKind[]>() satisfies check.Gap["kinds"];
  some<string>() satisfies check.Gap["reason"];
});
void ((it: check.HeapProfile) => {
  some<readonly check.SiteProfile[]>() satisfies check.HeapProfile["sites"];
  it satisfies Omit<linmem.HeapStats, "source">;
});
void ((it: check.LiveHeap) => {
  some<number>() satisfies check.LiveHeap["bytes"];
  some<number>() satisfies check.LiveHeap["blocks"];
  some<readonly { readonly stack: readonly check.CodeFrame[]; readonly bytes: number; readonly blocks: number; }[]>() satisfies check.LiveHeap["sites"];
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
void ((it: check.Variable) => {
  some<"local" | "static" | "alloca" | "frame">() satisfies check.Variable["kind"];
  some<string>() satisfies check.Variable["name"];
  some<string>() satisfies check.Variable["function"];
  some<number>() satisfies check.Variable["address"];
  some<number>() satisfies check.Variable["size"];
});
codegen.emit satisfies (language: codegen.Language, types: Types$86) => string;
some<"ts" | "c" | "as">() satisfies codegen.Language;
header.readHeader satisfies (path: string | readonly string[], options?: header.HeaderOptions) => Promise<linmem.Layouts>;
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
snapshot.analyseHeap satisfies (snapshot: snapshot.Snapshot, options?: snapshot.AnalysisOptions) => snapshot.HeapAnalysis;
snapshot.diffBlocks satisfies (before: snapshot.BlockList, after: snapshot.BlockList) => snapshot.HeapDiff;
snapshot.flameGraph satisfies (blocks: snapshot.BlockList) => snapshot.FlameNode;
snapshot.totalsBySite satisfies (blocks: snapshot.BlockList) => snapshot.Total[];
snapshot.totalsByType satisfies (blocks: snapshot.BlockList) => snapshot.Total[];
snapshot.formatPath satisfies (path: readonly snapshot.PathStep[]) => string;
snapshot.decodeSnapshot satisfies (source: Bytes$26 | Blob, options?: snapshot.DecodeOptions) => Promise<snapshot.Snapshot>;
snapshot.encodeSnapshot satisfies (snapshot: snapshot.Snapshot) => Promise<Uint8Array<ArrayBuffer>>;
snapshot.blocksAt satisfies (snapshot: snapshot.Snapshot, step: number) => snapshot.BlockList;
snapshot.snapshotOfModule satisfies (module: Bytes$26, options?: { readonly name?: string; }) => snapshot.Snapshot;
snapshot.recordHistory satisfies (source: linmem.Heap | check.Checker, options?: snapshot.HistoryOptions) => void;
snapshot.takeSnapshot satisfies (source: linmem.Heap | check.Checker, options?: snapshot.SnapshotOptions) => snapshot.Snapshot;
void ((it: snapshot.HeapAnalysis) => {
  some<snapshot.Snapshot>() satisfies snapshot.HeapAnalysis["snapshot"];
  some<snapshot.BlockList>() satisfies snapshot.HeapAnalysis["blocks"];
  it.retentionOf satisfies (address: number) => snapshot.Retention | undefined;
  it.roots satisfies (limit?: number) => snapshot.Branches;
  it.lost satisfies (limit?: number) => snapshot.Branches;
  it.branchesOf satisfies (address: number, limit?: number) => snapshot.Branches;
});
void ((it: snapshot.Amount) => {
  some<number>() satisfies snapshot.Amount["bytes"];
  some<number>() satisfies snapshot.Amount["count"];
});
void ((it: snapshot.Change) => {
  some<snapshot.Amount>() satisfies snapshot.Change["before"];
  some<snapshot.Amount>() satisfies snapshot.Change["after"];
  it satisfies snapshot.Amount;
});
void ((it: snapshot.Growth) => {
  some<number>() satisfies snapshot.Growth["address"];
  it satisfies snapshot.Change;
  it satisfies Pick<snapshot.Total, "name" | "stack" | "inferred">;
});
void ((it: snapshot.HeapDiff) => {
  some<readonly snapshot.Growth[]>() satisfies snapshot.HeapDiff["sites"];
  some<readonly snapshot.Growth[]>() satisfies snapshot.HeapDiff["types"];
  it satisfies snapshot.Change;
});
void ((it: snapshot.FlameNode) => {
  some<string>() satisfies snapshot.FlameNode["name"];
  some<check.CodeFrame>() satisfies snapshot.FlameNode["frame"];
  some<number>() satisfies snapshot.FlameNode["bytes"];
  some<number>() satisfies snapshot.FlameNode["count"];
  some<number | undefined>() satisfies snapshot.FlameNode["address"];
  some<readonly snapshot.FlameNode[]>() satisfies snapshot.FlameNode["children"];
});
void ((it: snapshot.AnalysisOptions) => {
  some<(done: number) => void>() satisfies snapshot.AnalysisOptions["onProgress"];
  some<{ readonly onProgress?: (done: number) => void; }>() satisfies snapshot.AnalysisOptions;
});
void ((it: snapshot.Branch) => {
  some<string>() satisfies snapshot.Branch["name"];
  some<snapshot.SnapshotBlock>() satisfies snapshot.Branch["block"];
  some<boolean>() satisfies snapshot.Branch["hasBranches"];
  it satisfies Pick<snapshot.Retention, "status" | "retainedBytes" | "retainedBlocks">;
});
void ((it: snapshot.Branches) => {
  some<readonly snapshot.Branch[]>() satisfies snapshot.Branches["branches"];
  some<number>() satisfies snapshot.Branches["count"];
});
some<"held" | "doubtful" | "lost" | "garbage" | "host">() satisfies snapshot.HoldStatus;
void ((it: snapshot.PathStep) => {
  some<string>() satisfies snapshot.PathStep["name"];
  some<number>() satisfies snapshot.PathStep["repeats"];
  some<number>() satisfies snapshot.PathStep["address"];
});
void ((it: snapshot.Referrer) => {
  some<string>() satisfies snapshot.Referrer["name"];
  some<number>() satisfies snapshot.Referrer["address"];
  some<snapshot.SnapshotBlock>() satisfies snapshot.Referrer["block"];
  some<boolean>() satisfies snapshot.Referrer["doubtful"];
});
void ((it: snapshot.Retention) => {
  some<snapshot.HoldStatus>() satisfies snapshot.Retention["status"];
  some<readonly snapshot.PathStep[]>() satisfies snapshot.Retention["path"];
  some<readonly snapshot.Referrer[]>() satisfies snapshot.Retention["referrers"];
  some<number>() satisfies snapshot.Retention["referrerCount"];
  some<number>() satisfies snapshot.Retention["retainedBytes"];
  some<number>() satisfies snapshot.Retention["retainedBlocks"];
});
void ((it: snapshot.Total) => {
  some<string>() satisfies snapshot.Total["name"];
  some<readonly check.CodeFrame[]>() satisfies snapshot.Total["stack"];
  some<boolean>() satisfies snapshot.Total["inferred"];
  some<number>() satisfies snapshot.Total["bytes"];
  some<number>() satisfies snapshot.Total["count"];
  some<number>() satisfies snapshot.Total["address"];
});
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
  some<(typeof INFERENCES$87)[number]>() satisfies snapshot.SnapshotBlock["inferred"];
  some<number>() satisfies snapshot.SnapshotBlock["header"];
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
  some<snapshot.SnapshotRoots>() satisfies snapshot.Snapshot["roots"];
  some<readonly snapshot.SourceExcerpt[]>() satisfies snapshot.Snapshot["sources"];
  some<readonly string[]>() satisfies snapshot.Snapshot["notes"];
});
void ((it: snapshot.SnapshotRoots) => {
  some<readonly number[]>() satisfies snapshot.SnapshotRoots["words"];
  some<readonly { readonly name: string; readonly value: number; }[]>() satisfies snapshot.SnapshotRoots["globals"];
  some<readonly number[]>() satisfies snapshot.SnapshotRoots["pinned"];
  some<readonly number[]>() satisfies snapshot.SnapshotRoots["kept"];
});
void ((it: snapshot.SourceExcerpt) => {
  some<string>() satisfies snapshot.SourceExcerpt["file"];
  some<number>() satisfies snapshot.SourceExcerpt["line"];
  some<readonly string[]>() satisfies snapshot.SourceExcerpt["lines"];
});
void ((it: snapshot.HistoryOptions) => {
  some<number>() satisfies snapshot.HistoryOptions["limit"];
  some<{ readonly limit?: number; }>() satisfies snapshot.HistoryOptions;
});
void ((it: snapshot.SnapshotOptions) => {
  some<string>() satisfies snapshot.SnapshotOptions["name"];
  some<Bytes$26>() satisfies snapshot.SnapshotOptions["module"];
  some<readonly linmem.Layout[]>() satisfies snapshot.SnapshotOptions["types"];
  some<check.CheckReport>() satisfies snapshot.SnapshotOptions["report"];
  some<{ readonly name?: string; readonly module?: Bytes$26; readonly types?: readonly linmem.Layout[]; readonly report?: check.CheckReport; }>() satisfies snapshot.SnapshotOptions;
});
void ((it: vitest.ExpectedLayout) => {
  some<number>() satisfies vitest.ExpectedLayout["size"];
  some<number>() satisfies vitest.ExpectedLayout["align"];
  some<Readonly<Record<string, number>>>() satisfies vitest.ExpectedLayout["offsets"];
});
page.configure satisfies (options: page.PageOptions) => void;
page.report satisfies () => check.CheckReport;
page.inspect satisfies (subject?: string | File) => Promise<void>;
page.snapshot satisfies (memory?: string) => snapshot.Snapshot;
page.save satisfies (memory?: string) => Promise<File>;
void ((it: page.PageOptions) => {
  some<boolean>() satisfies page.PageOptions["leaks"];
  it satisfies Pick<check.CheckOptions, "allocator" | "halt" | "suppressions" | "quarantineBytes" | "allCallers">;
});
standalone.configure satisfies (options: page.PageOptions) => void;
standalone.report satisfies () => check.CheckReport;
standalone.inspect satisfies (subject?: string | File) => Promise<void>;
standalone.snapshot satisfies (memory?: string) => snapshot.Snapshot;
standalone.save satisfies (memory?: string) => Promise<File>;
void ((it: standalone.PageOptions) => {
  some<boolean>() satisfies standalone.PageOptions["leaks"];
  it satisfies Pick<check.CheckOptions, "allocator" | "halt" | "suppressions" | "quarantineBytes" | "allCallers">;
});
void ((it: transform.default) => {
  it.afterParse! satisfies (parser?: unknown) => void;
  it.afterInitialize! satisfies (program?: unknown) => void;
  it.afterCompile! satisfies (module?: unknown) => void;
  it instanceof transform.default;
});
void ((it: probes.default) => {
  it.afterParse! satisfies (parser?: unknown) => void;
  it.afterInitialize! satisfies (program?: unknown) => void;
  it.afterCompile! satisfies (module?: unknown) => void;
  it instanceof probes.default;
});
void ((it: tracking.default) => {
  it.afterParse! satisfies (parser?: unknown) => void;
  it.afterInitialize! satisfies (program?: unknown) => void;
  it.afterCompile! satisfies (module?: unknown) => void;
  it instanceof tracking.default;
});
