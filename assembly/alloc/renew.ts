import { Tlsf } from "./tlsf";

/**
 * In place of the incremental collector's `__renew`. That one grows an object over the word that
 * the tracker keeps at the end of its block, and allocates past any `__new` but its own.
 */
export function renew(object: usize, size: usize): usize {
  // SAFETY: a managed object lies 16 bytes into its block, right after its id and its size.
  const trailer = isDefined(LINMEM_TRACKING) ? Tlsf.WORD : 0;
  const oldSize = <usize>load<u32>(object - 4);
  if (size <= Tlsf.sizeOf(object - 16) - 16 - trailer) {
    // The size goes first: it is how the checker learns that the object has grown.
    store<u32>(object - 4, <u32>size);
    if (size > oldSize) memory.fill(object + oldSize, 0, size - oldSize);
    return object;
  }
  const moved = __new(size, load<u32>(object - 8));
  memory.copy(moved, object, min(size, oldSize));
  return moved;
}
