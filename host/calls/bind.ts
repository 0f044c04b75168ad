import { ValueError } from "../errors.js";
import { Heap } from "../heap/heap.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import { count, show } from "../phrases.js";
import { Call, lifting, lowering, type WasmNumber } from "./marshal.js";
import type { Arguments, Parameter, Result, Results } from "./signature.js";
import { checkWasmType } from "./wasm-type.js";

/**
 * Gives an export its C signature. Strings, structs by value and out-parameters are copied in and
 * out, and the copies are freed whether the call returns or throws.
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
  const run = exported as (...numbers: WasmNumber[]) => WasmNumber;
  let argumentCount = 0;
  const steps = parameters.map((parameter) => {
    const position = parameter.kind === "out" && !parameter.reads ? undefined : argumentCount++;
    return { position, ...lowering(parameter, `argument ${argumentCount}`) };
  });
  const { prepare, types, results } = lifting(result);
  checkWasmType(run, [...types, ...steps.flatMap((step) => step.types)], results);

  return (...args: unknown[]) => {
    if (args.length !== argumentCount) {
      const message = `the function takes ${count(argumentCount, "argument")}, not ${args.length}`;
      throw new ValueError("INVALID_VALUE", message, {
        expected: argumentCount,
        given: args.length,
      });
    }
    const values = args.map((value) => safeFromGrowth(heap, value));
    const call = new Call(heap);
    try {
      const lift = prepare(call);
      for (const { lower, position } of steps)
        lower(call, position === undefined ? undefined : values[position]);
      const value = lift(run(...call.numbers));
      const outs = call.outs.map((read) => read());
      return (outs.length === 0 ? value : result ? [value, ...outs] : outs) as Results<Ps, R>;
    } finally {
      call.release();
    }
  };
}

/** Making room for one argument may grow the memory, which empties a typed array over it. */
function safeFromGrowth(heap: Heap, value: unknown): unknown {
  const isOverMemory =
    ArrayBuffer.isView(value) && "length" in value && value.buffer === heap.memory.buffer;
  // Not the value's own `slice`: that of a Node.js Buffer does not copy.
  return isOverMemory ? Uint8Array.prototype.slice.call(value) : value;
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
  if (!Array.isArray(parameters))
    throw invalidLayout(`bind takes the parameters as an array, not ${show(parameters)}`);
  (parameters as readonly Parameter[]).forEach(
    (parameter, index) =>
      parameter?.kind === "out" || checkLayout(parameter, `parameter ${index + 1}`),
  );
  if (result !== undefined && result?.kind !== "ownedString") checkLayout(result, "the result");
}
