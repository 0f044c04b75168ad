// JavaScript call stacks as frames. Engines give them only as text, in two dialects:
//
//   V8                  at name (file:line:column)     at file:line:column
//   Firefox, Safari     name@file:line:column             cause*outer/name@file:line:column

import type { Frame } from "./block.js";

const V8_FRAME = /^\s+at (?:async )?(?:(.+?) \((.+)\)|(.+))$/;
/** A name may have an @ in it, and so may a URL. */
const URL_FRAME = /^(.*?)@((?:[a-z-]+:\/\/|blob:).+)$/;
const OTHER_FRAME = /^([^@]*)@(.+)$/;
/** Firefox puts an asynchronous call's cause and the enclosing functions first. `<` is no name. */
const NAME_PREFIX = /^.*[*/]|[^*/]*<$/gs;
const POSITION = /^(.*):(\d+):(\d+)$/;
/** Vite's server joins packages into files there, with none of the program's code. */
const PREBUNDLED = "/.vite/deps/";
/** Those of them that hold this package. */
const ownChunks = new Set<string>();
/** Where a bundler has put this package, in a file that may hold the program too. */
let ownStretch: readonly [first: Frame, last: Frame] | undefined;

/** The stack here, at most `depth` calls deep. It is not made into text until that is asked for. */
export function captureStack(depth: number): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = depth;
  const error = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}

/** Innermost call first. A place that has no line and column is left whole, as the `file`. */
export function parseStack(stack: string | undefined): Frame[] {
  return String(stack ?? "")
    .split("\n")
    .flatMap((text) => {
      const v8 = V8_FRAME.exec(text);
      if (v8) return [toFrame(v8[1], v8[2] ?? v8[3]!)];
      const [, name = "", place] = URL_FRAME.exec(text) ?? OTHER_FRAME.exec(text) ?? [];
      if (place === undefined) return [];
      return [toFrame(POSITION.test(place) ? name.replace(NAME_PREFIX, "") : name, place)];
    });
}

/**
 * Leaves out the calls inside this package, unless a bundler has made them hard to tell apart. The
 * build puts this module in `dist/core.js`.
 */
export function withoutOwnFrames(frames: readonly Frame[]): Frame[] {
  const ownFolder = /^(.*[\\/]dist[\\/])core\.js$/.exec(frames[0]?.file ?? "")?.[1];
  const isOwnFile = (file = ""): boolean =>
    ownChunks.has(file) || (!!ownFolder && file.startsWith(ownFolder));
  // Firefox puts a module's calls, which have no line, in the script that compiled it.
  const isOwn = (frame: Frame): boolean =>
    frame.line !== undefined && (isOwnFile(frame.file) || isInOwnStretch(frame));
  return frames.slice(1).filter((frame) => !isOwn(frame) && !frame.file?.startsWith("node:"));
}

/** Learns which of Vite's files are this package's, from a stack that has only its calls. */
export function markOwnChunks({ stack }: Error): void {
  for (const { file } of parseStack(stack)) if (file?.includes(PREBUNDLED)) ownChunks.add(file);
}

/**
 * Tells this package's code from the program's in a bundle. Bundlers keep modules in the order in
 * which they run, so all is ours between errors made by an entry's first import and by the entry.
 */
export function markOwnStretch(first: Error, last: Error): void {
  const [from, to] = [first, last].map(({ stack }) => parseStack(stack)[0]);
  if (from && to && from.file === to.file) ownStretch = [from, to];
}

export function isInOwnStretch(frame: Frame): boolean {
  if (!ownStretch) return false;
  const [first, last] = ownStretch;
  return frame.file === first.file && isInOrder(first, frame) && isInOrder(frame, last);
}

/** As `name (file:line:column)`, with whatever of that is known. */
export function describeFrame({ function: name, file, line, column }: Frame): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return name && place ? `${name} (${place})` : (name ?? place);
}

function isInOrder(a: Frame, b: Frame): boolean {
  return a.line === b.line ? a.column! <= b.column! : a.line! < b.line!;
}

function toFrame(name: string | undefined, place: string): Frame {
  const [, file = place, line, column] = POSITION.exec(place) ?? [];
  return {
    ...(name ? { function: name } : {}),
    file: line ? withoutQuery(toPath(file)) : toPath(file),
    ...(line ? { line: Number(line), column: Number(column) } : {}),
  };
}

function toPath(file: string): string {
  if (!file.startsWith("file://")) return file;
  return decodeURIComponent(file.slice("file://".length)).replace(/^\/(?=[A-Za-z]:)/, "");
}

/** A server's `?v=` or `?t=` changes from run to run, and would make one script seem several. */
function withoutQuery(file: string): string {
  return /^https?:/.test(file) ? file.replace(/[?#].*/s, "") : file;
}
