// The TypeScript types of a library, and what an override makes of a function's.

import type { AttachOptions } from "../heap/attach.js";
import type { Heap } from "../heap/heap.js";
import type { AnyRecord, Layout, PointerLayout } from "../layout/model.js";
import type { Owned, Str, View } from "../memory/views/view-types.js";
import type { Argument, Arguments, Results, Returned, TargetOf, Text } from "./argument-types.js";
import type { Parameter, Result } from "./signature.js";

export interface FunctionOptions {
  /** Where the module exports it under another name. */
  readonly exportName?: string;
  /** For an AssemblyScript function whose parameters have default values. */
  readonly hasDefaults?: boolean;
}

export interface FunctionSignature<
  Names extends readonly string[] = readonly string[],
  Ps extends readonly Parameter[] = readonly Parameter[],
  R extends Result = Result,
> extends FunctionOptions {
  readonly names: Names;
  readonly parameters: Ps;
  readonly result: R;
}

export type FunctionTable = Readonly<Record<string, () => FunctionSignature>>;
/** `"text"` is a `char[]` of unknown length. */
export type VariableTable = Readonly<Record<string, () => Layout | "text">>;

type SignatureOf<F extends FunctionTable, K> = ReturnType<F[K & keyof F]>;

export type InferredFunctions<F extends FunctionTable> = {
  readonly [K in keyof F]: (
    ...args: Arguments<SignatureOf<F, K>["parameters"]>
  ) => Results<SignatureOf<F, K>["parameters"], SignatureOf<F, K>["result"]>;
};

type Variables<V extends VariableTable> = {
  readonly [K in keyof V]: ReturnType<V[K]> extends string ? Str : View<ReturnType<V[K]>>;
};

/** The function that frees it. `"free"` is the heap's own. */
interface Freed<F> {
  readonly free: (keyof F & string) | "free";
}

type PointerNames<Names, Ps> = {
  [I in keyof Names & keyof Ps & `${number}`]: Ps[I] extends PointerLayout ? Names[I] : never;
}[keyof Names & keyof Ps & `${number}`];

type OverrideOf<F, S extends FunctionSignature> = {
  readonly [Name in PointerNames<S["names"], S["parameters"]> & string]?:
    "out" | "inout" | "string" | Freed<F>;
} & {
  readonly return?: S["result"] extends PointerLayout ? "string" | "address" | Freed<F> : never;
};

type OverridesOf<F extends FunctionTable> = {
  readonly [K in keyof F]?: OverrideOf<F, SignatureOf<F, K>>;
};

/**
 * The overrides that a library's `connect` takes.
 * @example const overrides = { divide: { rest: "out" } } as const satisfies Overrides<typeof connect>;
 */
export type Overrides<C> =
  C extends Connect<infer F, VariableTable, unknown> ? OverridesOf<F> : never;

type ChangeOf<O, Name> = Name extends keyof O ? O[Name] : undefined;

type Taken<P> = TargetOf<P> extends AnyRecord ? Owned<View<TargetOf<P>>> | null : string | null;

/** `Args` is walked from its end, since only `[...Before, last]` keeps the labels of a tuple. */
type ChangedArguments<Args, Names, Ps, O> = [Args, Names, Ps] extends [
  [...infer Before, unknown],
  readonly [...infer OtherNames, infer Name],
  readonly [...infer OtherPs, infer P],
]
  ? Args extends [...{ [I in keyof Before]: unknown }, ...infer Last]
    ? [...ChangedArguments<Before, OtherNames, OtherPs, O>, ...Changed<Last, P, ChangeOf<O, Name>>]
    : never
  : [];

type Changed<Labelled extends unknown[], P, Change> = Change extends undefined
  ? Labelled
  : Change extends "string"
    ? { [I in keyof Labelled]: Text }
    : Change extends "inout"
      ? { [I in keyof Labelled]: Argument<TargetOf<P>> }
      : [];

type ChangedOuts<Names, Ps, O> = [Names, Ps] extends [
  readonly [infer Name, ...infer OtherNames],
  readonly [infer P, ...infer OtherPs],
]
  ? [...OutOf<TargetOf<P>, ChangeOf<O, Name>>, ...ChangedOuts<OtherNames, OtherPs, O>]
  : [];

type OutOf<T, Change> = Change extends "out" | "inout"
  ? [Returned<T>]
  : Change extends object
    ? [Taken<T>]
    : [];

type ChangedResult<Original, R, Change> = Change extends undefined
  ? Original
  : Change extends "string"
    ? string | null
    : Change extends "address"
      ? number
      : Taken<R>;

type WithOuts<Own, R, Outs extends unknown[]> = Outs extends []
  ? Own
  : R extends undefined
    ? Outs
    : [Own, ...Outs];

type Overridden<Fn, S extends FunctionSignature, O> = Fn extends (...args: infer Args) => infer Own
  ? (
      ...args: ChangedArguments<Args, S["names"], S["parameters"], O>
    ) => WithOuts<
      ChangedResult<Own, S["result"], ChangeOf<O, "return">>,
      S["result"],
      ChangedOuts<S["names"], S["parameters"], O>
    >
  : never;

type Functions<F extends FunctionTable, Typed, O> = {
  readonly [K in keyof Typed]: K extends keyof O
    ? Overridden<Typed[K], SignatureOf<F, K>, O[K]>
    : Typed[K];
};

/** A name that is neither a function's nor a parameter's is an error, as it is at run time. */
type Exactly<O, Allowed> = {
  [K in keyof O]: K extends keyof Allowed
    ? { [Name in keyof O[K]]: Name extends keyof NonNullable<Allowed[K]> ? unknown : never }
    : never;
};

/** Joins a library to a module. It takes what `attach` takes, or a heap. */
export type Connect<F extends FunctionTable, V extends VariableTable, Typed> = <
  const O extends OverridesOf<F> = Record<never, never>,
>(
  module: object,
  options?: AttachOptions & { readonly overrides?: O & NoInfer<Exactly<O, OverridesOf<F>>> },
) => {
  readonly heap: Heap;
  readonly functions: Functions<F, Typed, O>;
  readonly variables: Variables<V>;
};
