// What of a stack or a process is the test runner's, and not the tests'.

import { isScript, packageOf } from "../check/format-frames.js";
import type { CodeFrame } from "../check/model.js";

/** Vitest, and what it transforms modules with. Several of these have WebAssembly of their own. */
const RUNNER_PACKAGE =
  /^(?:vitest|vite|vite-node|rolldown|@(?:vitest|rolldown)[\\/].+|(?:es|cjs)-module-lexer)$/;

export function isRunnerFrame(frame: CodeFrame): boolean {
  return RUNNER_PACKAGE.test(packageOf(frame) ?? "");
}

/** The stack as far as the runner's calls, which differ between its versions and pools. */
export function withoutRunner(stack: readonly CodeFrame[]): readonly CodeFrame[] {
  const last = stack.findLastIndex(
    (frame) => frame.module !== undefined || (isScript(frame) && !isRunnerFrame(frame)),
  );
  return stack.slice(last + 1).some(isRunnerFrame) ? stack.slice(0, last + 1) : stack;
}
