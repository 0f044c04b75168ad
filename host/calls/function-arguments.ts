// What may be given for a function pointer: its index, a callback that the heap owns, or a
// JavaScript function, which is lent for the call.

import { ValueError } from "../errors.js";
import { OwnedCallback } from "../heap/callback.js";
import { SlotPool, mayShareTable } from "../heap/function-table.js";
import type { PointerLayout } from "../layout/model.js";
import { CALLBACK_ORIGIN } from "../memory/place.js";
import { refuseForeignCallback } from "../memory/values/pointees.js";
import { refuseValue } from "../memory/values/refusals.js";
import type { Caller } from "./caller.js";

/** Gives an index, or else the value as it came, for the pointer's codec to take or refuse. */
export function functionArgument(
  { temporaries: { heap, loans }, exported }: Caller,
  type: PointerLayout,
  label: string,
): (value: unknown) => unknown {
  const receiver = heap.receiverOf(type);
  const { table } = heap;
  // Each parameter has slots of its own, so that a pointer that is kept too long meets this message
  // and not another parameter's function.
  const pool = receiver && exported && new SlotPool(table, receiver, exported, label);
  const absence = `the function that was given as ${label}, after that call ended: to let it keep one, use heap.callback`;
  return (value) => {
    const origin = value instanceof OwnedCallback ? value[CALLBACK_ORIGIN] : undefined;
    if (origin && !mayShareTable(origin.table, table)) throw refuseForeignCallback(label);
    if (origin && receiver && origin.type !== type) {
      const { parameters, results } = heap.receiverOf(origin.type)!;
      if (
        String([parameters, "to", results]) !==
        String([receiver.parameters, "to", receiver.results])
      )
        throw refuseValue(
          value,
          label,
          "a callback with the parameters and result that it declares",
        );
    }
    if (typeof value !== "function") return value;
    if (!pool) {
      const remedy = exported
        ? "declare it with callback([parameters], result)"
        : "make one that lasts with heap.callback";
      throw new ValueError("INVALID_VALUE", `cannot pass a function as ${label}: ${remedy}`, {
        target: label,
      });
    }
    const slot = pool.take(receiver.around(value));
    return loans.add({ value, address: slot.index, end: () => slot.release(absence) });
  };
}
