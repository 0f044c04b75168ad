// What the transform puts around the module's exports, and before an abort.
//
// An export that finds a scope open was called either from an import, or after a trap that left the
// scope behind. It cannot tell which, and falling back is right for both.

import { Cause } from "./escapes";
import { Loose, Ring } from "./loose-structs";
import { fallBack, noteGlobalStore } from "./scope";
import { Space } from "./space";

class Entry {
  /** The stack pointer as the running export began, or 0 if that is not known. */
  @lazy static stackPointer: usize = 0;
}

/** Returns what `afterExport` puts back. */
export function beforeExport(): u64 {
  if (Space.isOpen) fallBack(Cause.Interrupted);
  const saved = ((<u64>Loose.ring) << 32) | (<u64>Entry.stackPointer);
  Loose.ring = Ring.None;
  Entry.stackPointer = __stack_pointer;
  return saved;
}

export function afterExport(saved: u64): void {
  if (Space.isOpen) fallBack(Cause.Interrupted);
  Loose.ring = <usize>(saved >> 32);
  Entry.stackPointer = <usize>saved;
}

/** `__new` and its like are how an import makes its result, so they leave the scope open. */
export function beforeRuntimeExport(): u64 {
  // The host may store what it makes in an exported global.
  noteGlobalStore();
  const saved = <u64>Entry.stackPointer;
  Entry.stackPointer = 0;
  return saved;
}

export function afterRuntimeExport(saved: u64): void {
  Entry.stackPointer = <usize>saved;
}

/** An abort ends the export, so its frames go too: they would keep their objects alive for good. */
export function beforeAbort(message: usize): usize {
  fallBack(Cause.Aborted);
  const stackPointer = Entry.stackPointer;
  Entry.stackPointer = 0;
  if (stackPointer) {
    Loose.freeAll();
    __stack_pointer = stackPointer;
  }
  return message;
}

/** For the checker, which knows heap blocks and not the inside of a chunk. */
export function useCollector(): void {
  Space.setLimit(0);
}
