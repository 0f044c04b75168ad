// An error that passed through a checked module has the rewritten code in its stack.

import { placeOf } from "../check/format-frames.js";
import type { Checker, CodeFrame } from "../check/model.js";
import { describeFrame } from "../heap/frames.js";
import { printable } from "../phrases.js";

const LAST_FRAMES = /(?:\n +at .*)+$/;

/**
 * Gives an error the stack that the original module would have, with its names and lines. Returns
 * those frames, or nothing if no checked module is among them.
 */
export function restoreStack(
  error: unknown,
  checkers: readonly Checker[],
): CodeFrame[] | undefined {
  const { stack } = Object(error) as { stack?: unknown };
  if (typeof stack !== "string") return undefined;
  // Vitest's copy of an error is a plain object.
  const copy = Object.assign(new Error(), { stack });
  const [frames = []] = checkers
    .map((checker) => checker.stackOf(copy))
    .sort((a, b) => inModules(b) - inModules(a));
  if (inModules(frames) === 0) return undefined;
  const head = stack.replace(LAST_FRAMES, "");
  Reflect.set(error as object, "stack", stackText(head, frames));
  return frames;
}

/** As V8 writes a stack, which is what other tools read. */
export function stackText(head: string, frames: readonly CodeFrame[]): string {
  const calls = frames.map((frame) =>
    printable(describeFrame({ function: frame.function, file: placeOf(frame, {}) })),
  );
  return [head, ...calls].join("\n    at ");
}

function inModules(frames: readonly CodeFrame[]): number {
  return frames.filter(({ module }) => module !== undefined).length;
}
