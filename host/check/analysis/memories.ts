import { readMemories } from "../../binary/imports.js";
import type { WasmFile } from "../../binary/sections.js";
import { CheckError, ModuleError } from "../../errors.js";

/** Refuses a module whose memory cannot be watched, even if this engine could not run it anyway. */
export function checkMemories(file: WasmFile): void {
  const memories = readMemories(file);
  const [memory] = memories;
  if (!memory) throw new ModuleError("NO_MEMORY", "the module has no memory to check");
  const refuse = (reason: string): never => {
    throw new CheckError("UNCHECKABLE", reason);
  };
  if (memories.length > 1) refuse("it has several memories, and the checker can watch only one");
  if (memory.is64) refuse("it uses memory64, and the checker knows only 32-bit addresses");
  if (memory.shared)
    refuse("its memory is shared between threads, and the checker cannot see what the others do");
}
