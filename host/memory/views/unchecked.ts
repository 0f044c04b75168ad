import type { Placed } from "../../layout/infer.js";
import { Lease } from "../lease.js";
import { placeOf } from "../place.js";
import { StrView } from "./str.js";
import { sliceAt, viewAt } from "./views.js";

/** A view without its power to free the block. */
type Borrowed<V> = V extends infer Bare & Disposable ? Bare : V;

/**
 * The same view, slice, cell or string with no tie to its owner, for hot loops. After the owner
 * ends, it reads and writes whatever is then at the address.
 * @example const rects = unchecked(arena.allocSlice(Rect, 100_000));
 */
export function unchecked<V extends Placed>(view: V): Borrowed<V> {
  const { lease, address, type, length } = placeOf(view);
  const endless = new Lease(lease.open(address));
  // The memory checker still sees each access.
  const reach = endless.memory.check ? "aligned" : "unchecked";
  if (length === undefined) return viewAt(type, endless, address, reach) as Borrowed<V>;
  return (
    view instanceof StrView
      ? new StrView(endless, address, length)
      : sliceAt(type, endless, address, length, reach)
  ) as Borrowed<V>;
}
