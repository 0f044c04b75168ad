import type { Finding } from "../check/model.js";
import type { MemoryChecker } from "../check/runtime/memory-checker.js";
import type { SourceExcerpt } from "./model.js";

export function sourcesOf(checker: MemoryChecker, findings: readonly Finding[]): SourceExcerpt[] {
  void [checker, findings];
  return [];
}
