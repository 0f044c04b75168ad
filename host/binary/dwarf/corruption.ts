import { ModuleError, attempt } from "../../errors.js";

/** For what is only looked up in passing: corrupt debug information then gives no answer. */
export function unlessCorrupt<T>(read: () => T): T | undefined {
  const result = attempt(ModuleError, read);
  return result.ok ? result.value : undefined;
}
