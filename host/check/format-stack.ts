// Stacks as a reader wants them. The report's data keeps every frame and whole paths.

import type { Line } from "../lines.js";
import { isNameless, isScript, isStandard, ownFrame, packageOf, placeOf } from "./format-frames.js";
import type { FormatOptions } from "./format-frames.js";
import type { CodeFrame } from "./model.js";

const MAIN = /^(?:\w+::)?main$/;
const STARTUP = /^(?:_start|__main_void|__original_main|std::rt::lang_start)\b/;
/** A longer run of calls that say little is shown by its first and its last. */
const LONGEST_RUN = 3;

/** Neighbouring calls of one sort. */
interface Run {
  /** What they have in common, if they may be folded. */
  readonly sort: string | undefined;
  readonly frames: CodeFrame[];
}

export function stackLines(stack: readonly CodeFrame[], options: FormatOptions): Line[] {
  if (stack.length === 0) return [[["dim", "    in JavaScript; the callers were not recorded"]]];
  const shown = withoutStartup(stack).filter(isInSource);
  const calls = runsOf(shown).flatMap(({ sort, frames }): Line[] => {
    const lines = frames.map((frame): Line => ["    at ", ...frameSpans(frame, options)]);
    if (frames.length <= LONGEST_RUN) return lines;
    return [lines[0]!, [["dim", `    … ${frames.length - 2} calls ${sort}`]], lines.at(-1)];
  });
  return [...lead(shown, options), ...calls];
}

export function frameSpans(frame: CodeFrame, options: FormatOptions): Line {
  const place = placeOf(frame, options);
  return frame.function && place
    ? [`${frame.function} `, ["dim", `(${place})`]]
    : [frame.function ?? place];
}

/** The reader's own line goes first, if it would be buried under calls with no names. */
function lead(stack: readonly CodeFrame[], options: FormatOptions): Line[] {
  const own = ownFrame(stack, options);
  if (own?.line === undefined) return [];
  const above = stack.slice(0, stack.indexOf(own));
  const isBuried = above.length >= LONGEST_RUN && above.some(isNameless);
  return isBuried ? [["    ", ["bold", "from "], ...frameSpans(own, options)]] : [];
}

/** The linker wraps each export of a WASI command in a function of its own. */
export function isInSource(frame: CodeFrame): boolean {
  return !frame.function?.endsWith(".command_export");
}

function runsOf(stack: readonly CodeFrame[]): Run[] {
  const runs: Run[] = [];
  for (const frame of stack) {
    const [last, sort] = [runs.at(-1), sortOf(frame)];
    if (sort !== undefined && last?.sort === sort) last.frames.push(frame);
    else runs.push({ sort, frames: [frame] });
  }
  return runs;
}

function sortOf(frame: CodeFrame): string | undefined {
  if (isStandard(frame)) return "in the standard library";
  if (isNameless(frame)) return "with no names";
  const name = isScript(frame) ? packageOf(frame) : undefined;
  return name && `in ${name}`;
}

/** The calls that lead to `main` are the same in every stack. */
function withoutStartup(stack: readonly CodeFrame[]): readonly CodeFrame[] {
  const end = stack.findIndex((frame) => !!frame.module && MAIN.test(frame.function ?? "")) + 1;
  const outer = stack.slice(end);
  if (end === 0 || !outer.some((frame) => STARTUP.test(frame.function ?? ""))) return stack;
  return [...stack.slice(0, end), ...outer.filter(({ module }) => module === undefined)];
}
