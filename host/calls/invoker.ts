// Joins the steps of a call into the function that a user gets. That is generated where it can be, so
// that the engine inlines each step. Otherwise it is a loop over the same steps.

import { ValueError } from "../errors.js";
import { generate } from "../memory/generation/generate.js";
import { structSource } from "../memory/generation/struct-source.js";
import { PLACE } from "../memory/place.js";
import { zeroBytes } from "../memory/scratch.js";
import { count } from "../phrases.js";
import { anchored } from "./anchor.js";
import type { Lift } from "./lift.js";
import type { Lowering } from "./lower.js";
import type { WasmNumber } from "./signature.js";
import type { StackPointer } from "./stack-pointer.js";
import type { Temporaries } from "./temporaries.js";

export interface Step extends Lowering {
  /** Which of the caller's arguments it is given, if any. */
  readonly position?: number | undefined;
  /** For a `char *`, which argument may say where it ends. `lower` is given that too. */
  readonly extentPosition?: number | undefined;
  /** After the call, reads what is at the address that it passed. */
  readonly read?: Lift;
}

export interface Call {
  /** For errors. */
  readonly name: string;
  readonly run: (...numbers: WasmNumber[]) => WasmNumber;
  readonly argumentCount: number;
  /** The positions of the arguments that may be typed arrays. */
  readonly arrays: readonly number[];
  readonly steps: readonly Step[];
  /** Absent if there is no result, or if a step reads it. */
  readonly lift: Lift | undefined;
  /** With out-parameters, the values come as an array. */
  readonly givesArray: boolean;
  /** Whether an argument may be copied back, or be a JavaScript function. */
  readonly borrows: boolean;
  readonly temporaries: Temporaries;
  readonly stackPointer: StackPointer | undefined;
}

export type Invoker = (...args: unknown[]) => unknown;

export function invokerOf(call: Call): Invoker {
  return generatedInvoker(call) ?? loopingInvoker(call);
}

function generatedInvoker(call: Call): Invoker | undefined {
  const { run, argumentCount, arrays, steps, lift, givesArray, temporaries, stackPointer } = call;
  const bindings: Record<string, unknown> = {
    call,
    run,
    lift,
    temporaries,
    anchored,
    refuseCount,
    unwind,
    stackPointer,
    getPointer: stackPointer?.get,
    memory: temporaries.heap.memory,
    block: temporaries.block,
    loans: temporaries.loans,
    cached: temporaries.memory,
    PLACE,
    zeroBytes,
  };
  steps.forEach(({ lower, read }, id) =>
    Object.assign(bindings, { [`lower${id}`]: lower, [`read${id}`]: read }),
  );
  const parameters = Array.from({ length: argumentCount }, (_, position) => `a${position}`);
  const numbers = steps.flatMap(({ type }, id) => (type ? `n${id}` : []));
  const values = [
    ...(lift ? ["lift(returned, used)"] : []),
    ...steps.flatMap(({ read }, id) => (read ? `read${id}(n${id}, used)` : [])),
  ];
  return generate(
    bindings,
    `return function (${parameters.join(", ")}) {
      if (arguments.length !== ${argumentCount}) throw refuseCount(call, arguments.length);
      ${arrays.map((position) => `if (typeof a${position} === "object") a${position} = anchored(memory, a${position});`).join("\n")}
      const used = block.used, spilled = temporaries.spilled.length;
      ${stackPointer ? "const pointer = getPointer();" : ""}
      ${call.borrows ? "const mark = loans.open();" : ""}
      try {
        ${steps.map(loweringSource).join("\n")}
        const returned = run(${numbers.join(", ")});
        ${call.borrows ? "loans.settle(mark);" : ""}
        return ${givesArray ? `[${values.join(", ")}]` : (values[0] ?? "")};
      } ${stackPointer ? "catch (error) { throw unwind(error, stackPointer, pointer); }" : ""}
      finally {
        ${call.borrows ? "loans.close(mark);" : ""}
        temporaries.releaseTo(used, spilled);
      }
    };`,
  );
}

/** Declares the step's number. A plain struct goes straight to the call block, if there is room. */
function loweringSource({ position, extentPosition, type, copies }: Step, id: number): string {
  const argument = position === undefined ? "" : `a${position}`;
  const source = copies?.kind === "struct" && structSource(copies, argument, `break plain${id};`);
  const extent = extentPosition === undefined ? "" : `, a${extentPosition}`;
  if (!source) return `const n${id} = lower${id}(${argument}${extent});`;
  const size = Number(copies.size);
  return `let n${id} = 0;
    plain${id}: {
      ${source.checks}
      const address = temporaries.tryPush(${size}, ${Number(copies.align)});
      if (address === 0) break plain${id};
      ${source.hasPadding ? `zeroBytes(cached, address, ${size});` : ""}
      const { data } = cached;
      ${source.stores}
      n${id} = ${type === "i64" ? "BigInt(address)" : "address"};
    }
    if (n${id} === 0) n${id} = lower${id}(${argument});`;
}

function loopingInvoker(call: Call): Invoker {
  const { run, argumentCount, arrays, steps, lift, givesArray, temporaries, stackPointer } = call;
  return (...args) => {
    if (args.length !== argumentCount) throw refuseCount(call, args.length);
    for (const position of arrays)
      args[position] = anchored(temporaries.heap.memory, args[position]);
    const { used } = temporaries.block;
    const spilled = temporaries.spilled.length;
    const pointer = stackPointer?.get();
    const mark = temporaries.loans.open();
    try {
      const numbers = steps.map(({ lower, position, extentPosition }) =>
        lower(argumentAt(args, position), argumentAt(args, extentPosition)),
      );
      const returned = run(...numbers.filter((_, id) => steps[id]!.type));
      temporaries.loans.settle(mark);
      const values = lift ? [lift(returned, used)] : [];
      steps.forEach(({ read }, id) => read && values.push(read(numbers[id]!, used)));
      return givesArray ? values : values[0];
    } catch (error) {
      throw stackPointer ? unwind(error, stackPointer, pointer!) : error;
    } finally {
      temporaries.loans.close(mark);
      temporaries.releaseTo(used, spilled);
    }
  };
}

function argumentAt(args: readonly unknown[], position: number | undefined): unknown {
  return position === undefined ? undefined : args[position];
}

/** Emscripten throws "unwind" to leave a function whose frames must live on. */
function unwind(error: unknown, stackPointer: StackPointer, pointer: WasmNumber): unknown {
  try {
    if (error !== "unwind") stackPointer.set(pointer);
  } catch {
    // A module that has exited may refuse every call. The first error is the one that explains both.
  }
  return error;
}

function refuseCount({ name, argumentCount: expected }: Call, given: number): ValueError {
  const message = `${name} takes ${count(expected, "argument")}, not ${given}`;
  return new ValueError("INVALID_VALUE", message, { expected, given });
}
