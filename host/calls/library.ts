// A whole library's functions and variables by name. Each is bound when it is first used.

import { LinkingError, LinmemError } from "../errors.js";
import { exportedFunction } from "../heap/allocator.js";
import { attach, type AttachOptions } from "../heap/attach.js";
import { Heap } from "../heap/heap.js";
import { withClaims, type Claim } from "../layout/claims.js";
import { invalidLayout } from "../layout/limits.js";
import { checkIsOptions } from "../memory/values/refusals.js";
import { count, show } from "../phrases.js";
import { boundCall, checkParts } from "./bind.js";
import { exportNamed, howToExport } from "./export-names.js";
import type { Call } from "./invoker.js";
import type {
  Connect,
  FunctionOptions,
  FunctionSignature,
  FunctionTable,
  InferredFunctions,
  VariableTable,
} from "./library-types.js";
import { overridden, type Override } from "./overrides.js";
import { asSignature, type Parameter, type Result } from "./signature.js";

/** A function of a `library`: the names of its parameters, and then what `bind` takes. */
export function signature<
  const Names extends readonly string[],
  const Ps extends readonly Parameter[],
  R extends Result = undefined,
>(
  names: Names,
  parameters: Ps,
  result?: R,
  options?: FunctionOptions,
): FunctionSignature<Names, Ps, NoInfer<R>> {
  checkParts("signature", parameters, result);
  if (!Array.isArray(names) || names.length !== parameters.length) {
    const wanted = count(parameters.length, "name");
    throw invalidLayout(
      `signature takes ${wanted} first, one for each parameter, not ${show(names)}`,
    );
  }
  return { names, parameters, result: result as R, ...options };
}

interface ConnectOptions extends AttachOptions {
  readonly overrides?: Readonly<Record<string, Override | undefined>>;
}

/**
 * Makes the `connect` of a library. `linmem bindings` writes the call.
 * @example
 * const connect = library({ area: () => signature(["rect"], [Rect], f64) });
 * connect(instance).functions.area({ width: 3, height: 4 }); // 12
 */
export function library<
  F extends FunctionTable,
  V extends VariableTable = Record<never, never>,
  Typed = InferredFunctions<F>,
>(functions: F, variables?: V): Connect<F, V, Typed> {
  if (typeof functions !== "object" || functions === null)
    throw invalidLayout(`library takes an object of functions, not ${show(functions)}`);
  const makeFunctions = lazyMembers(functions);
  const makeVariables = lazyMembers(variables ?? {});

  function connect(module: object, given: ConnectOptions = {}): unknown {
    checkIsOptions(given, "connect");
    const { overrides = {}, ...options } = given;
    checkIsOptions(overrides, "overrides");
    const heap = module instanceof Heap ? module : attach(module, options);
    const declare = (name: string): FunctionSignature => {
      const override = Object.hasOwn(overrides, name) ? overrides[name] : undefined;
      const declared = signatureIn(functions, name);
      return override
        ? overridden(name, declared, override, (free) => freeing(heap, free))
        : declared;
    };
    // A mistake in an override is found now. A missing export is not one until it is called.
    for (const name of Object.keys(overrides)) {
      if (!Object.hasOwn(functions, name))
        throw invalidLayout(
          `there is an override for ${name}, and the library has no such function`,
        );
      overridden(name, signatureIn(functions, name), overrides[name] ?? {}, () => undefined);
    }
    return {
      heap,
      functions: makeFunctions((name) => failingLate(name, () => bindNamed(heap, name, declare))),
      variables: makeVariables((name) => variableNamed(heap, name, entryOf(variables!, name))),
    };
  }

  const claims = (): Claim[] => [
    ...Object.keys(functions).map((name) => {
      const { parameters, result, names } = signatureIn(functions, name);
      return { name, signature: asSignature(parameters, result, names) };
    }),
    ...Object.keys(variables ?? {}).flatMap((name) => {
      const variable = entryOf(variables!, name);
      return variable === "text" ? [] : [{ name, variable }];
    }),
  ];
  return withClaims(connect, () =>
    claims().map((claim) => ({ ...claim, isOfLibrary: true })),
  ) as Connect<F, V, Typed>;
}

function entryOf<T>(table: Readonly<Record<string, () => T>>, name: string): T {
  const entry = table[name];
  if (typeof entry === "function") return entry();
  throw invalidLayout(`a library's entry for ${name} must be a function, not ${show(entry)}`);
}

function signatureIn(functions: FunctionTable, name: string): FunctionSignature {
  const declared = entryOf(functions, name);
  if (Array.isArray(declared?.parameters)) return declared;
  throw invalidLayout(`a library's entry for ${name} must give a signature, not ${show(declared)}`);
}

/**
 * Objects whose members are made on first use. The getters are on a prototype that all share, and
 * each member then becomes a plain property, so that later uses cost nothing.
 */
function lazyMembers(table: object): (make: (name: string) => unknown) => object {
  const makers = new WeakMap<object, (name: string) => unknown>();
  let prototype: object | undefined;
  const getter = (name: string): PropertyDescriptor => ({
    enumerable: true,
    get(this: object) {
      const value = makers.get(this)?.(name);
      Reflect.defineProperty(this, name, {
        value,
        enumerable: true,
        configurable: true,
        writable: true,
      });
      return value;
    },
  });
  return (make) => {
    prototype ??= Object.keys(table).reduce<object>(
      (all, name) => Object.defineProperty(all, name, getter(name)),
      {},
    );
    const members = Object.create(prototype) as object;
    makers.set(members, make);
    return members;
  };
}

/** So that a program may name a function that its module lacks, as long as it does not call it. */
function failingLate(name: string, make: () => CallableFunction): CallableFunction {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof LinmemError)) throw error;
    const Refusal = error.constructor as typeof LinmemError;
    return () => {
      throw new Refusal(error.code, `cannot call ${name}: ${error.message}`, error.details);
    };
  }
}

function bindNamed(
  heap: Heap,
  name: string,
  declare: (name: string) => FunctionSignature,
): CallableFunction {
  const declared = declare(name);
  const run = exportedBy(heap, declared.exportName ?? name);
  const setCount = declared.hasDefaults && exportedFunction(heap.exports, "__setArgumentsLength");
  if (!setCount) return boundCall(heap, run, { ...declared, name });
  const counted: Call["run"] = (...numbers) => (setCount(numbers.length), run(...numbers));
  return boundCall(heap, counted, { ...declared, name });
}

function exportedBy({ exports }: Heap, name: string): Call["run"] {
  const exported = exportNamed(exports, name);
  if (typeof exported === "function") return exported as Call["run"];
  throw notExported(exports, name);
}

/** Undefined stands for the heap's own. */
function freeing(heap: Heap, name: string): Call["run"] | undefined {
  return name === "free" ? undefined : exportedBy(heap, name);
}

function variableNamed(heap: Heap, name: string, type: ReturnType<VariableTable[string]>): unknown {
  const exported = exportNamed(heap.exports, name);
  const address: unknown = exported instanceof WebAssembly.Global ? exported.value : exported;
  if (typeof address !== "number" && typeof address !== "bigint")
    throw notExported(heap.exports, name);
  return type === "text" ? heap.cString(address) : heap.view(type, address);
}

function notExported(exports: Heap["exports"], name: string): LinkingError {
  const message = `the module does not export ${name}: ${howToExport(exports, name)}`;
  return new LinkingError("NOT_EXPORTED", message, { name });
}
