// JavaScript call stacks as frames. Engines give them only as text, in two dialects:
//
//   V8                  at name (file:line:column)     at file:line:column
//   Firefox, Safari     name@file:line:column

import type { Frame } from "./block.js";

const V8_FRAME = /^\s+at (?:async )?(?:(.+?) \((.+)\)|(.+))$/;
const OTHER_FRAME = /^([^@]*)@(.+)$/;
const POSITION = /^(.*):(\d+):(\d+)$/;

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
      const match = V8_FRAME.exec(text) ?? OTHER_FRAME.exec(text);
      return match ? [toFrame(match[1], match[2] ?? match[3]!)] : [];
    });
}

/**
 * Leaves out the calls inside this package, unless a bundler has made them hard to tell apart. The
 * build puts this module in `dist/core.js`.
 */
export function withoutOwnFrames(frames: readonly Frame[]): Frame[] {
  const ownFolder = /^(.*[\\/]dist[\\/])core\.js$/.exec(frames[0]?.file ?? "")?.[1];
  const isOwn = ({ file = "" }: Frame): boolean => !!ownFolder && file.startsWith(ownFolder);
  return frames.slice(1).filter((frame) => !isOwn(frame) && !frame.file?.startsWith("node:"));
}

/** As `name (file:line:column)`, with whatever of that is known. */
export function describeFrame({ function: name, file, line, column }: Frame): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return name && place ? `${name} (${place})` : (name ?? place);
}

function toFrame(name: string | undefined, place: string): Frame {
  const [, file = place, line, column] = POSITION.exec(place) ?? [];
  return {
    ...(name ? { function: name } : {}),
    file: toPath(file),
    ...(line ? { line: Number(line), column: Number(column) } : {}),
  };
}

function toPath(file: string): string {
  if (!file.startsWith("file://")) return file;
  return decodeURIComponent(file.slice("file://".length)).replace(/^\/(?=[A-Za-z]:)/, "");
}
