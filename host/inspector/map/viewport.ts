// The part of the memory that the heap map shows. Its ends need not be whole addresses.

export interface Span {
  readonly address: number;
  readonly size: number;
}

/** Few enough bytes for each to show its value. */
const MIN_SIZE = 8;

export function within({ address, size }: Span, memorySize: number): Span {
  const kept = Math.min(Math.max(size, MIN_SIZE), memorySize || 1);
  return { address: Math.max(0, Math.min(address, memorySize - kept)), size: kept };
}

/** The address at `anchor`, a fraction of the width, stays where it is. */
export function zoom(view: Span, factor: number, anchor: number, memorySize: number): Span {
  const { size } = within({ address: 0, size: view.size * factor }, memorySize);
  return within({ address: view.address + (view.size - size) * anchor, size }, memorySize);
}

export function around({ address, size }: Span, memorySize: number, margin: number): Span {
  return zoom({ address, size: Math.max(size, 1) }, margin, 0.5, memorySize);
}

export function reveal(view: Span, address: number, memorySize: number): Span {
  if (address >= view.address && address + 1 <= view.address + view.size) return view;
  return within({ address: address - view.size / 2, size: view.size }, memorySize);
}
