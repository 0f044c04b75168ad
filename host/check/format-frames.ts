// Whose code a frame is in: the reader's, a package's, a standard library's, or generated glue.

import { describeFrame } from "../heap/frames.js";
import { hex } from "../phrases.js";
import type { CodeFrame } from "./model.js";

export interface FormatOptions {
  /** Files under this directory, or this URL, are shown by their path within it. */
  readonly directory?: string;
}

/** Of C, C++, Rust and AssemblyScript. */
const STANDARD_LIBRARY =
  /(?:^|[\\/])(?:libc-\w+-half|musl|emsdk|libcxx(?:abi)?|include[\\/](?:wasm[\w-]+[\\/])?c\+\+|library[\\/](?:core|alloc|std)|(?:rust[\\/]deps|rustc[\w.-]*[\\/]vendor)|~lib(?=[\\/](?:rt|util|\w+\.ts)\b))[\\/]/;
const PACKAGE = /^(?:.*[\\/])?node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/s;
/** Vite's server names a package's file after the import, with `_` for a slash and `__` for a dot. */
const PREBUNDLED = /\/\.vite\/deps\/([^/]+)\.js$/;
const SERVED = /^https?:/;
/** The one package that calls the reader's module, and not one of its own. */
const LOADER = /^@assemblyscript[\\/]loader$/;
const ABSOLUTE = /^(?:[a-z]+:)?[\\/]/i;
const NAMELESS = /^function \d+$/;
/** Nobody writes a line this long by hand. */
const MINIFIED_COLUMN = 500;

/**
 * The innermost frame that is likely to be the reader's own code: the call of strcpy, not strcpy,
 * and the call of a package, not its glue. Failing that, the one that says the most.
 */
export function ownFrame(
  stack: readonly CodeFrame[],
  options: FormatOptions,
): CodeFrame | undefined {
  const scripts = stack.filter(isScript);
  const caller = scripts[0] && packageOf(scripts[0]);
  // A package's module has the paths of its author's machine, which may look like the reader's.
  const isPackaged = caller !== undefined && !LOADER.test(caller);
  const isInPage = scripts.some(isServed);
  const isFromConsole = (frame: CodeFrame): boolean =>
    isInPage && isScript(frame) && !isServed(frame);
  const written = stack.filter(
    (frame) =>
      hasLine(frame) &&
      !isStandard(frame) &&
      !isFromConsole(frame) &&
      packageOf(frame) === undefined,
  );
  const own = written.filter((frame) =>
    isPackaged ? isScript(frame) : !isScript(frame) || !isGlue(frame, stack),
  );
  // A page has no directory to tell its own files by, so there the innermost call wins.
  const isNear = (frame: CodeFrame): boolean =>
    !isInPage && !ABSOLUTE.test(placeOf(frame, options));
  const nearest = (frames: readonly CodeFrame[]): CodeFrame | undefined =>
    frames.find(isNear) ?? frames[0];
  return (
    nearest(own) ??
    nearest(written) ??
    stack.find((frame) => frame.module !== undefined && !isNameless(frame)) ??
    scripts.at(-1) ??
    stack[0]
  );
}

export function isStandard({ file = "" }: CodeFrame): boolean {
  return STANDARD_LIBRARY.test(file);
}

export function isNameless(frame: CodeFrame): boolean {
  return frame.line === undefined && NAMELESS.test(frame.function ?? "");
}

/** Whether it is a line of JavaScript. */
export function isScript(frame: CodeFrame): boolean {
  return frame.module === undefined && hasLine(frame);
}

export function packageOf({ file = "" }: CodeFrame): string | undefined {
  const flat = PREBUNDLED.exec(file)?.[1];
  const path = flat && `node_modules/${flat.replaceAll("__", ".").replaceAll("_", "/")}`;
  return PACKAGE.exec(path ?? file)?.[1];
}

/** A file and line, or else the place in the module. */
export function placeOf(frame: CodeFrame, { directory }: FormatOptions): string {
  const { file, line, column, module, offset } = frame;
  if (file === undefined)
    return [module, offset === undefined ? undefined : hex(offset)].filter(Boolean).join(":");
  const path = within(directory, file).replace(/(?<=^|\/)(?:\.\/)+/g, "");
  return describeFrame({ file: path, line, column });
}

function isServed({ file = "" }: CodeFrame): boolean {
  return SERVED.test(file);
}

/** Tools that map traces to sources give a line even to a frame of an unchecked module. */
function hasLine({ line, file }: CodeFrame): boolean {
  return line !== undefined && !file?.startsWith("wasm://");
}

/** Toolchains name the script after the module: `engine.js`, and `engine.wasm` or `engine_bg.wasm`. */
function isGlue({ file = "", column = 0 }: CodeFrame, stack: readonly CodeFrame[]): boolean {
  const stem = (path: string): string => path.replace(/^.*[\\/]|(?:_bg)?\.\w+$/gs, "");
  return (
    column > MINIFIED_COLUMN || stack.some(({ module }) => module && stem(module) === stem(file))
  );
}

function within(directory: string | undefined, file: string): string {
  if (!directory || !file.startsWith(directory)) return file;
  const rest = file.slice(directory.length);
  return /^[\\/]/.test(rest) ? rest.slice(1) : file;
}
