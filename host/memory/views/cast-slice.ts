import { CastError, attempt, type Attempt } from "../../errors.js";
import type { Placed } from "../../layout/infer.js";
import { checkLayout } from "../../layout/limits.js";
import type { Layout } from "../../layout/model.js";
import { u8 } from "../../layout/scalars.js";
import { count, hex } from "../../phrases.js";
import { dataOf, isBytes, type Bytes } from "../any-bytes.js";
import { Lease, type Place } from "../lease.js";
import { LinearMemory } from "../linear-memory.js";
import { placeOf } from "../place.js";
import { checkElements } from "../values/validity.js";
import type { Slice } from "./view-types.js";
import { sliceAt } from "./views.js";

/**
 * The bytes of a slice, view, typed array or buffer as elements of another type, without a copy. The start
 * must be aligned, no byte may be left over, and every element must be valid.
 * @example castSlice(u32, floats); castSlice(u8, rect);
 */
export function castSlice<T extends Layout>(element: T, source: Placed | Bytes): Slice<T> {
  checkLayout(element, "the first argument of castSlice");
  const {
    lease,
    address,
    type,
    length = 1,
  } = isBytes(source) ? placeOfBytes(dataOf(source)) : placeOf(source);
  const { data } = lease.open(address);
  const size = type.size * length;
  const problem = `cannot view ${count(size, "byte")} at ${hex(address)} as ${element.name}[]`;

  if (address % element.align !== 0) {
    throw new CastError(
      "MISALIGNED",
      `${problem}: the address is not a multiple of ${element.align}`,
      { address, align: element.align },
    );
  }
  const leftOver = element.size === 0 ? size : size % element.size;
  if (leftOver > 0) {
    throw new CastError(
      "SIZE_MISMATCH",
      `${problem}: ${count(leftOver, "byte is", "bytes are")} left over`,
      { address, size, leftOver },
    );
  }
  const elements = size === 0 ? 0 : size / element.size;
  checkElements(element, elements, data, address, element.name);
  return sliceAt(element, lease, address, elements);
}

/** As `castSlice`, returning a refusal as a value. */
export function tryCastSlice<T extends Layout>(
  element: T,
  source: Placed | Bytes,
): Attempt<Slice<T>, CastError> {
  return attempt(CastError, () => castSlice(element, source));
}

function placeOfBytes(data: DataView): Place {
  const lease = new Lease(new LinearMemory(data));
  return { lease, address: data.byteOffset, type: u8, length: data.byteLength };
}
