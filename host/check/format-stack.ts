// Stacks as a reader wants them. The report's data keeps every frame and whole paths.

import { describeFrame } from "../heap/frames.js";
import type { Line } from "../lines.js";
import { hex } from "../phrases.js";
import type { CodeFrame } from "./model.js";

export interface FormatOptions {
  /** Files under this directory are shown by their path within it. */
  readonly directory?: string;
}

const MAIN = /^(?:\w+::)?main$/;
const STARTUP = /^(?:_start|__main_void|__original_main|std::rt::lang_start)\b/;
/** Of C, C++, Rust and AssemblyScript. */
const STANDARD_LIBRARY =
  /(?:^|[\\/])(?:libc-\w+-half|musl|emsdk|include[\\/]c\+\+|library[\\/](?:core|alloc|std)|~lib(?=[\\/](?:rt|util|\w+\.ts)\b))[\\/]/;
const PACKAGE = /(?:^|[\\/])node_modules[\\/]/;
/** A longer run of calls in a standard library is shown by its first and its last. */
const LONGEST_RUN = 3;
const ABSOLUTE = /^(?:[a-z]+:)?[\\/]/i;

export function stackLines(stack: readonly CodeFrame[], options: FormatOptions): Line[] {
  if (stack.length === 0) return [[["dim", "    in JavaScript; the callers were not recorded"]]];
  return libraryRuns(withoutStartup(stack).filter(isInSource)).flatMap((run) => {
    const lines = run.map((frame): Line => ["    at ", ...frameSpans(frame, options)]);
    if (run.length <= LONGEST_RUN) return lines;
    const folded = `    … ${run.length - 2} calls in the standard library`;
    return [lines[0]!, [["dim", folded]], lines.at(-1)];
  });
}

export function frameSpans(frame: CodeFrame, options: FormatOptions): Line {
  const place = placeOf(frame, options);
  return frame.function && place
    ? [`${frame.function} `, ["dim", `(${place})`]]
    : [frame.function ?? place];
}

/** The innermost frame that is likely to be the reader's own code: the call of strcpy, not strcpy. */
export function ownFrame(
  stack: readonly CodeFrame[],
  options: FormatOptions,
): CodeFrame | undefined {
  const own = stack.filter(
    (frame) => frame.line !== undefined && !isStandard(frame) && !PACKAGE.test(frame.file ?? ""),
  );
  return own.find((frame) => !ABSOLUTE.test(placeOf(frame, options))) ?? own[0] ?? stack[0];
}

/** The linker wraps each export of a WASI command in a function of its own. */
function isInSource(frame: CodeFrame): boolean {
  return !frame.function?.endsWith(".command_export");
}

function isStandard({ file = "" }: CodeFrame): boolean {
  return STANDARD_LIBRARY.test(file);
}

/** Neighbouring frames of a standard library share a run. Any other frame has its own. */
function libraryRuns(stack: readonly CodeFrame[]): CodeFrame[][] {
  const runs: CodeFrame[][] = [];
  for (const frame of stack) {
    const last = runs.at(-1);
    if (last && isStandard(last[0]!) && isStandard(frame)) last.push(frame);
    else runs.push([frame]);
  }
  return runs;
}

/** The calls that lead to `main` are the same in every stack. */
function withoutStartup(stack: readonly CodeFrame[]): readonly CodeFrame[] {
  const end = stack.findIndex((frame) => !!frame.module && MAIN.test(frame.function ?? "")) + 1;
  const outer = stack.slice(end);
  if (end === 0 || !outer.some((frame) => STARTUP.test(frame.function ?? ""))) return stack;
  return [...stack.slice(0, end), ...outer.filter(({ module }) => module === undefined)];
}

/** A file and line, or else the place in the module. */
function placeOf(frame: CodeFrame, { directory }: FormatOptions): string {
  const { file, line, column, module, offset } = frame;
  if (file === undefined)
    return [module, offset === undefined ? undefined : hex(offset)].filter(Boolean).join(":");
  const path = within(directory, file).replace(/(?<=^|\/)(?:\.\/)+/g, "");
  return describeFrame({ file: path, line, column });
}

function within(directory: string | undefined, file: string): string {
  if (!directory || !file.startsWith(directory)) return file;
  const rest = file.slice(directory.length);
  return /^[\\/]/.test(rest) ? rest.slice(1) : file;
}
