// Which memory an export works on. JavaScript cannot ask a function that, so it is noted for each
// module that is attached. An address from one heap means nothing to another instance's function.

import { ValueError } from "../errors.js";
import type { LinearMemory } from "../memory/linear-memory.js";
import type { Exports } from "./allocator.js";

/** Null for a function that several memories share, as when one module exports another's. */
const memories = /* @__PURE__ */ new WeakMap<object, LinearMemory | null>();
const noted = /* @__PURE__ */ new WeakMap<Exports, LinearMemory>();

export function noteExports(exports: Exports, memory: LinearMemory): void {
  if (noted.get(exports)?.isSameAs(memory)) return;
  noted.set(exports, memory);
  for (const name of Object.keys(exports)) {
    const value: unknown = Object.getOwnPropertyDescriptor(exports, name)?.value;
    if (typeof value !== "function") continue;
    const known = memories.get(value);
    memories.set(value, known === undefined || known?.isSameAs(memory) ? memory : null);
  }
}

/** `role` names the function in the error. */
export function checkSameInstance(action: unknown, memory: LinearMemory, role: string): void {
  if (memories.get(action as object)?.isSameAs(memory) !== false) return;
  const message = `${role} is an export of another instance, whose memory is not this heap's`;
  throw new ValueError("INVALID_VALUE", message);
}
