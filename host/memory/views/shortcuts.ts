// Generated functions for the commonest things done with a whole struct. Each is small and straight,
// so that the engine can inline it into the caller's loop.

import type { AnyRecord, Layout } from "../../layout/model.js";
import { ALIGNED_LIMIT, type Accessor, type ViewClass } from "./accessor.js";
import { generate } from "../generation/generate.js";
import { MAX_UNROLLED, structSource } from "../generation/struct-source.js";
import type { Lease } from "../lease.js";
import type { Address } from "../linear-memory.js";
import { PLACE } from "../place.js";
import { zeroBytes } from "../scratch.js";

/** But for the first, the caller has checked the bounds. */
export interface Shortcuts {
  /** A view at whatever a user gave as an address. */
  readonly checkedView: (lease: Lease, address: Address) => unknown;
  /** A view at an address that is aligned for the type. */
  readonly alignedView: (lease: Lease, address: number) => unknown;
  /** The same, after zeroing its bytes. */
  readonly zeroedView: (lease: Lease, address: number) => unknown;
  /** Stores the commonest kind of value: see struct-source.ts. For any other it returns false. */
  readonly tryWrite: (lease: Lease, address: number, value: unknown) => boolean;
}

export function generatedShortcuts(
  type: AnyRecord,
  View: ViewClass,
  unalignedView: Accessor["get"],
): Shortcuts | undefined {
  const [size, align] = [Number(type.size), Number(type.align)];
  return generate(
    { View, unalignedView, PLACE, zeroBytes },
    `return {
      checkedView(lease, given) {
        const address = typeof given === "number" && given >>> 0 === given && given + ${size} < lease.window.u8.length
          ? given : +lease.memory.checkRange(given, ${size});
        return (address & ${align - 1}) === 0 && address <= ${ALIGNED_LIMIT - size} ? new View(lease, address) : unalignedView(lease, address);
      },
      alignedView: (lease, address) => new View(lease, address),
      zeroedView(lease, address) { ${zeroingSource(type)} return new View(lease, address); },
      tryWrite(lease, address, whole) { ${writingSource(type)} },
    };`,
  );
}

function zeroingSource({ size, align }: Layout): string {
  const slowly = `zeroBytes(lease.open(address), address, ${Number(size)});`;
  const [array, width] = align >= 8 ? ["f64", 8] : ["i32", 4];
  if (align < width || size % width !== 0 || size > MAX_UNROLLED) return slowly;
  const stores = Array.from({ length: size / width }, (_, index) => `words[first + ${index}] = 0;`);
  return `const words = lease.window.${array}, first = address >>> ${Math.log2(width)};
    if (first + ${stores.length} <= words.length) { ${stores.join(" ")} } else ${slowly}`;
}

function writingSource(type: Layout): string {
  const source = structSource(type, "whole", "return false;");
  if (!source) return "return false;";
  // The lease is opened last, because a getter in the value may have ended it or grown the memory.
  return `${source.checks} const { data } = lease.openTo("write", address, ${Number(type.size)}); ${source.stores} return true;`;
}
