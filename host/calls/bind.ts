import type { AddressSize } from "../heap/address-size.js";
import { checkSameInstance } from "../heap/export-owners.js";
import { Heap } from "../heap/heap.js";
import { withClaims, type Claim } from "../layout/claims.js";
import { isIncomplete } from "../layout/declarations.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import { show } from "../phrases.js";
import type { Arguments, Results } from "./argument-types.js";
import type { Caller } from "./caller.js";
import { exportNameOf } from "./export-names.js";
import { invokerOf, type Call, type Invoker, type Step } from "./invoker.js";
import { isWrittenOut, lifting, readingOut, type Lifting } from "./lift.js";
import { lowerings, outLowering } from "./lower.js";
import { asSignature, type Parameter, type Result } from "./signature.js";
import { stackPointerOf } from "./stack-pointer.js";
import { Temporaries } from "./temporaries.js";
import { extentOf } from "./text-arguments.js";
import { checkWasmType, checkingCount, fitsWasmType, type CallType } from "./wasm-type.js";
import { checkWidePointers } from "./wasm64.js";

/**
 * Gives an export its C signature. Strings, structs by value and out-parameters are copied in and
 * out, and the copies end whether the call returns or throws.
 * @example
 * const area = bind(heap, exports.rect_area, [Rect], f64);
 * area({ width: 3, height: 4 }); // 12
 */
export function bind<const Ps extends readonly Parameter[], R extends Result = undefined>(
  heap: Heap,
  exported: unknown,
  parameters: Ps,
  result?: R,
): (...args: Arguments<Ps>) => Results<Ps, R> {
  checkSignature(heap, exported, parameters, result);
  const bound = boundCall(heap, exported as Call["run"], { parameters, result });
  const claim = (): Claim[] => [
    { name: exportNameOf(heap.exports, exported), signature: asSignature(parameters, result) },
  ];
  return withClaims(bound, claim) as (...args: Arguments<Ps>) => Results<Ps, R>;
}

export interface Declared {
  readonly parameters: readonly Parameter[];
  readonly result: Result;
  /** What errors call the function and its parameters. */
  readonly name?: string;
  readonly names?: readonly string[];
}

export function boundCall(heap: Heap, run: Call["run"], declared: Declared): Invoker {
  const temporaries = new Temporaries(heap);
  const name = declared.name ?? "the function";
  const { parameters, result } = declared;
  if ([...parameters, result].some(usesMemory)) checkSameInstance(run, temporaries.memory, name);
  if (result?.kind === "ownedString") checkSameInstance(result.free, temporaries.memory, "free");
  return invokerOf({
    ...fittingMarshalling(temporaries, run, declared),
    name,
    run: checkingCount(heap, run, name),
    temporaries,
    stackPointer: stackPointerOf(heap.exports),
  });
}

function usesMemory(part: Parameter | Result): boolean {
  if (part === undefined) return false;
  if (part.kind === "out" || part.kind === "ownedString") return true;
  return part.kind === "pointer" || isWrittenOut(part);
}

/** How the values of one signature travel. */
type Marshalling = CallType & Omit<Call, "name" | "run" | "temporaries" | "stackPointer">;

/** The allocator says whether the module is wasm64. If it cannot, the export's own type does. */
function fittingMarshalling(
  temporaries: Temporaries,
  exported: CallableFunction,
  declared: Declared,
): Marshalling {
  const { parameters, result } = declared;
  const withAddresses = (addressSize: AddressSize): Marshalling =>
    marshalling(declared, { temporaries, addressSize, exported });
  const fits = (size: AddressSize): boolean => fitsWasmType(exported, withAddresses(size));
  const addressSize = temporaries.heap.ledger.addressSize ?? (fits(4) || !fits(8) ? 4 : 8);
  if (addressSize === 8) {
    for (const each of [...parameters, result])
      if (each && each.kind !== "ownedString")
        checkWidePointers(each.kind === "out" ? each.type : each);
  }
  const chosen = withAddresses(addressSize);
  checkWasmType(exported, chosen);
  return chosen;
}

function marshalling({ parameters, result, name, names }: Declared, caller: Caller): Marshalling {
  const filled = (type: Layout, position?: number): Step => ({
    ...outLowering(type, position !== undefined, caller),
    position,
    read: readingOut(type, caller),
  });
  let argumentCount = 0;
  const arrays: number[] = [];
  const steps = parameters.flatMap((parameter, index): Step[] => {
    if (parameter.kind === "out" && !parameter.reads) return [filled(parameter.type)];
    const position = argumentCount++;
    const { kind } = parameter.kind === "out" ? parameter.type : parameter;
    if (kind === "pointer" || kind === "array" || kind === "opaque") arrays.push(position);
    if (parameter.kind === "out") return [filled(parameter.type, position)];
    const label = names ? `${name}'s ${names[index]}` : `argument ${position + 1}`;
    const isText = parameter.kind === "pointer" && parameter.to === "string";
    const extent = isText ? extentOf(parameters, names, index) : undefined;
    const extentPosition = extent === undefined ? undefined : argumentsBefore(parameters, extent);
    return lowerings(parameter, label, caller).map((each) => ({
      ...each,
      position,
      extentPosition,
    }));
  });
  if (isWrittenOut(result)) steps.unshift(filled(result as Layout));
  const { results, lift }: Lifting = isWrittenOut(result)
    ? { results: [] }
    : lifting(result, caller);
  return {
    argumentCount,
    arrays,
    steps,
    lift,
    givesArray: parameters.some(({ kind }) => kind === "out"),
    borrows: parameters.some((each) => isBorrowed(each.kind === "out" ? each.type : each)),
    parameters: steps.flatMap(({ type }) => type ?? []),
    results,
  };
}

function argumentsBefore(parameters: readonly Parameter[], index: number): number {
  return parameters.slice(0, index).filter((each) => each.kind !== "out" || each.reads).length;
}

function isBorrowed(type: Layout): boolean {
  if (type.kind !== "pointer") return false;
  return (
    type.to === "function" || (type.access === "mut" && !(type.target && isIncomplete(type.target)))
  );
}

function checkSignature(
  heap: unknown,
  exported: unknown,
  parameters: readonly Parameter[],
  result: Result,
): void {
  if (!(heap instanceof Heap))
    throw invalidLayout(`bind takes the heap from attach first, not ${show(heap)}`);
  if (typeof exported !== "function")
    throw invalidLayout(`bind takes an exported function, not ${show(exported)}: is it exported?`);
  checkParts("bind", parameters, result);
}

export function checkParts(taker: string, parameters: readonly Parameter[], result: Result): void {
  if (!Array.isArray(parameters))
    throw invalidLayout(`${taker} takes the parameters as an array, not ${show(parameters)}`);
  (parameters as readonly Parameter[]).forEach((parameter, index) =>
    checkLayout(parameter?.kind === "out" ? parameter.type : parameter, `parameter ${index + 1}`),
  );
  if (result !== undefined && result?.kind !== "ownedString") checkLayout(result, "the result");
}
