// Generated functions for the commonest things done with a whole struct. Each is small and straight,
// so that the engine can inline it into the caller's loop.

import type { AnyRecord, Layout } from "../../layout/model.js";
import { scalarBehind } from "../../layout/scalars.js";
import { ALIGNED_LIMIT, type Accessor, type ViewClass } from "./accessor.js";
import {
  fitsSource,
  generate,
  holdsNoFieldsSource,
  isSafeName,
  methodOf,
} from "../generation/generate.js";
import type { Lease } from "../lease.js";
import type { Address } from "../linear-memory.js";
import { PLACE } from "../place.js";
import { zeroBytes } from "../scratch.js";
import { partCount } from "../value-count.js";

/** But for the first, the caller has checked the bounds. */
export interface Shortcuts {
  /** A view at whatever a user gave as an address. */
  readonly checkedView: (lease: Lease, address: Address) => unknown;
  /** A view at an address that is aligned for the type. */
  readonly alignedView: (lease: Lease, address: number) => unknown;
  /** The same, after zeroing its bytes. */
  readonly zeroedView: (lease: Lease, address: number) => unknown;
  /**
   * Stores a value that has every field, in order, and only numbers that fit. For any other it
   * returns false, having changed nothing. It proves the value first, so it needs no scratch copy.
   */
  readonly tryWrite: (lease: Lease, address: number, value: unknown) => boolean;
}

/** Beyond this many bytes, straight code gains little. */
const MAX_UNROLLED = 256;
const MAX_UNROLLED_PARTS = 4 * MAX_UNROLLED;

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
      tryWrite(lease, address, whole) { ${writingSource(type) ?? "return false;"} },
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

/** Undefined unless the type is made of structs and plain numbers alone. */
function writingSource(root: Layout): string | undefined {
  const [checks, stores]: [string[], string[]] = [[], []];
  const visit = (type: Layout, offset: number, value: string): boolean => {
    const scalar = scalarBehind(type);
    if (scalar && methodOf(scalar)) {
      checks.push(`if (!(${fitsSource(scalar, value)})) return false;`);
      stores.push(
        `data.set${methodOf(scalar)}(address + ${offset}, ${value}, ${!scalar.bigEndian});`,
      );
      return true;
    }
    if (type.kind !== "struct" || type.fields.length === 0) return false;
    const isNext = type.fields.map(
      ({ name }, index) => `(count === ${index} && key === "${name}")`,
    );
    checks.push(`if (${holdsNoFieldsSource(value)}) return false;
      count = 0;
      for (const key in ${value}) {
        if (!Object.prototype.hasOwnProperty.call(${value}, key) || !(${isNext.join(" || ")})) return false;
        count++;
      }
      if (count !== ${type.fields.length}) return false;`);
    return type.fields.every(({ name, type, offset: within, bits }) => {
      const part = `part${checks.length}`;
      checks.push(`const ${part} = ${value}.${name};`);
      return isSafeName(name) && !bits && visit(type, offset + Number(within), part);
    });
  };
  if (root.size > MAX_UNROLLED || partCount(root) > MAX_UNROLLED_PARTS) return undefined;
  if (!visit(root, 0, "whole")) return undefined;
  // The lease is opened last, because a getter in the value may have ended it or grown the memory.
  return `let count; ${checks.join("\n")} const { data } = lease.open(address); ${stores.join("\n")} return true;`;
}
