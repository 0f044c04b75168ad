// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

/** What AssemblyScript's allocators align every block to. */
@inline
export const DEFAULT_ALIGN: usize = 16;

/** A little under the 1 GiB at which those allocators abort, leaving room for bookkeeping. */
@inline
export const MAX_BLOCK_SIZE: usize = (1 << 30) - 64;

/** In 64 bits, so that an address near the top of memory cannot wrap round. */
@inline
export function alignUp(address: u64, align: usize): u64 {
  return (address + <u64>align - 1) & ~(<u64>align - 1);
}

@inline
export function checkAlignment(align: usize): void {
  if (align == 0 || (align & (align - 1)) != 0) refuseAlignment(align);
}

function refuseAlignment(align: usize): void {
  throw new Error(`an alignment must be a power of two, not ${align}`);
}
