// A call from the module into JavaScript: `bind` in reverse. Arguments are decoded as results are,
// and the result is encoded as an argument is.

import { RECEIVER, type CallbackLayout, type Receiver } from "../heap/callback.js";
import type { WasmType } from "../heap/export-type.js";
import type { RawFunction } from "../heap/function-table.js";
import type { Heap } from "../heap/heap.js";
import { passingOf } from "../layout/abi.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import type { Layout, Signature } from "../layout/model.js";
import { functionPointer, withTraits } from "../layout/pointers.js";
import { generate } from "../memory/generation/generate.js";
import { isReference, placeOf, type Reference } from "../memory/place.js";
import { zeroBytes } from "../memory/scratch.js";
import { codecOf } from "../memory/values/codec.js";
import { checkPointee } from "../memory/values/pointees.js";
import { refuseValue } from "../memory/values/refusals.js";
import { show } from "../phrases.js";
import type { CallbackFunction } from "./argument-types.js";
import type { Caller } from "./caller.js";
import { isWrittenOut, lifting, readingOut } from "./lift.js";
import { lowerings } from "./lower.js";
import type { WasmNumber } from "./signature.js";
import { Temporaries } from "./temporaries.js";

const RESULT = "the callback's result";

/**
 * A function pointer with its signature. A bound function takes a JavaScript function for it.
 * @example
 * const Compare = callback([constPointer(Point), constPointer(Point)], i32);
 * bind(heap, exports.sort, [mutPointer(Point), u32, Compare])(points, 3, (a, b) => a.x - b.x);
 */
export function callback<
  const Ps extends readonly Layout[],
  R extends Layout | undefined = undefined,
>(parameters: Ps, result?: R): CallbackLayout<CallbackFunction<Ps, R>> {
  if (!Array.isArray(parameters))
    throw invalidLayout(`callback takes the parameters as an array, not ${show(parameters)}`);
  parameters.forEach((type, index) => checkLayout(type, `a callback's parameter ${index + 1}`));
  if (result !== undefined) checkLayout(result, "a callback's result");
  const signature: Signature = { parameters, result, names: parameters.map(() => "") };
  const receivers = new WeakMap<Heap, Receiver>();
  const receiverIn = (heap: Heap): Receiver => {
    if (!receivers.has(heap)) receivers.set(heap, makeReceiver(heap, signature));
    return receivers.get(heap)!;
  };
  const type = withTraits(functionPointer, { signature: () => signature });
  return Object.defineProperty(type, RECEIVER, { value: receiverIn }) as CallbackLayout<
    CallbackFunction<Ps, R>
  >;
}

/** One argument, from as many of the call's numbers as it has `types`. */
interface Decoding {
  readonly types: readonly WasmType[];
  readonly decode: (first: WasmNumber, second: WasmNumber) => unknown;
}

function makeReceiver(heap: Heap, { parameters, result }: Signature): Receiver {
  const addressSize = heap.ledger.addressSize ?? 4;
  const caller = { temporaries: new Temporaries(heap), addressSize };
  const address: WasmType = addressSize === 8 ? "i64" : "i32";
  const decodings = parameters.map((type) => decoding(type, address, caller));
  const hidden = isWrittenOut(result) ? [address] : [];
  const { results, encode } = encoding(result, caller);

  let position = hidden.length;
  const starts = decodings.map(({ types }) => (position += types.length) - types.length);
  const numbers = Array.from({ length: position }, (_, index) => `n${index}`);
  const decoded = decodings.map(
    ({ types }, id) =>
      `decode${id}(${numbers.slice(starts[id], starts[id]! + types.length).join()})`,
  );
  const around =
    generate<Receiver["around"]>(
      { encode, ...Object.fromEntries(decodings.map(({ decode }, id) => [`decode${id}`, decode])) },
      `return (action) => (${numbers.join()}) => encode(action(${decoded.join()}), ${numbers[0]});`,
    ) ??
    ((action): RawFunction =>
      (...given) => {
        const values = decodings.map(({ decode }, id) =>
          decode(given[starts[id]!]!, given[starts[id]! + 1]!),
        );
        return encode((action as (...values: unknown[]) => unknown)(...values), given[0]!);
      });
  return { parameters: [...hidden, ...decodings.flatMap(({ types }) => types)], results, around };
}

function decoding(type: Layout, address: WasmType, caller: Caller): Decoding {
  const passing = passingOf(type);
  if (passing.how === "indirect") {
    const read = readingOut(type, caller);
    return { types: [address], decode: (at) => read(checked(at, type, caller)) };
  }
  if (passing.how === "direct" && passing.scalar.size === 16) {
    const data = new DataView(new ArrayBuffer(16));
    const { load } = codecOf(type);
    const decode: Decoding["decode"] = (low, high) => {
      data.setBigInt64(0, low as bigint, true);
      data.setBigInt64(8, high as bigint, true);
      return load(data, 0);
    };
    return { types: ["i64", "i64"], decode };
  }
  const { results, lift } = lifting(type, caller);
  return { types: results!, decode: lift as Decoding["decode"] };
}

interface Encoding {
  readonly results: readonly WasmType[];
  /** `first` is the first number of the call, which is where a large result goes. */
  readonly encode: (value: unknown, first: WasmNumber) => unknown;
}

function encoding(type: Layout | undefined, caller: Caller): Encoding {
  if (!type || passingOf(type).how === "ignored") return { results: [], encode: () => undefined };
  if (isWrittenOut(type)) {
    const { heap, memory } = caller.temporaries;
    const encode: Encoding["encode"] = (value, first) => {
      const address = checked(first, type, caller);
      // The value may be a view of the very place that it goes to.
      const plain = isReference(value) ? valueOf(value, type) : value;
      zeroBytes(memory, address, type.size);
      heap.write(type, address, plain);
    };
    return { results: [], encode };
  }
  const { type: wasmType, lower } = lowerings(type, RESULT, caller)[0]!;
  if (type.kind !== "pointer" || type.to === "function")
    return { results: [wasmType!], encode: lower };
  const encode = (value: unknown): WasmNumber => {
    const isCopied = typeof value === "string" || (value instanceof Object && !isReference(value));
    if (!isCopied) return lower(value);
    throw refuseValue(
      value,
      RESULT,
      "an address, a view or null, since a copy would have no owner",
    );
  };
  return { results: [wasmType!], encode };
}

/** Read from the view's own memory, which may be another instance's. */
function valueOf(view: Reference, type: Layout): unknown {
  const place = placeOf(view);
  const { lease, address, length } = place;
  if (length === 0) throw refuseValue(view, RESULT, `a ${type.name}`);
  checkPointee(type, place, undefined, RESULT);
  return codecOf(type).load(lease.openTo("read", address, type.size).data, address);
}

function checked(address: WasmNumber, { size }: Layout, { temporaries }: Caller): number {
  return temporaries.memory.checkRange(address, size);
}
