// An error that passed through a checked module has the rewritten code in its stack.

import { placeOf } from "../check/format-frames.js";
import type { Checker, CodeFrame } from "../check/model.js";
import { describeFrame } from "../heap/frames.js";
import { printable } from "../phrases.js";

const LAST_FRAMES = /(?:\n +at .*)+$/;

/** An error's calls, with the original names and lines. Nothing if no checked module is among them. */
export function originalStack(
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
  return inModules(frames) === 0 ? undefined : frames;
}

/** Gives an error its `originalStack`, if it has one, and returns that. */
export function restoreStack(
  error: unknown,
  checkers: readonly Checker[],
): CodeFrame[] | undefined {
  const frames = originalStack(error, checkers);
  if (!frames) return undefined;
  const head = (error as { stack: string }).stack.replace(LAST_FRAMES, "");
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
