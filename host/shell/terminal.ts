// Writing to standard output and error. All text in lines and JSON passes through `printable`.

import { isatty } from "node:tty";
import { isMainThread } from "node:worker_threads";
import { STDERR, STDOUT } from "../files/destination.js";
import { writeAll } from "../files/write.js";
import { renderLines, type Line, type Style } from "../lines.js";
import { printable } from "../phrases.js";
import { InputError } from "./command.js";
import { problemOf } from "./files.js";

const CODES: Record<Style, readonly [on: number, off: number]> = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
};

export type Stream = typeof STDOUT | typeof STDERR;

export function writeLines(lines: readonly Line[], stream: Stream = STDOUT): void {
  writeText(terminalText(lines, isatty(stream)), stream);
}

/** Throws an `InputError` if standard output fails. If standard error does, nobody can be told. */
export function writeText(text: string, stream: Stream = STDOUT): void {
  try {
    // Only Node's own streams convert text for a Windows console. Elsewhere they would drop the
    // end of a write that a full disk cuts short.
    if (process.platform === "win32" && isatty(stream) && isMainThread)
      process[stream === STDOUT ? "stdout" : "stderr"].write(text);
    else writeAll(stream, text);
  } catch (error) {
    if (stream === STDOUT) throw new InputError(`cannot write the output: ${problemOf(error)}`);
  }
}

/** Coloured, if the settings and the destination allow that. */
function terminalText(lines: readonly Line[], isTerminal: boolean): string {
  return renderLines(lines, usesColor(isTerminal) ? paint : undefined);
}

export function writeJson(document: object): void {
  writeText(jsonText(document));
}

/** 64-bit integers are written as strings of digits. */
export function jsonText(document: object): string {
  const text = JSON.stringify(
    document,
    (_, value: unknown) => (typeof value === "bigint" ? String(value) : value),
    2,
  );
  // JSON leaves some characters raw that a terminal acts on.
  return `${text.split("\n").map(printable).join("\n")}\n`;
}

function paint(style: Style, text: string): string {
  const [on, off] = CODES[style];
  return `\x1b[${on}m${text}\x1b[${off}m`;
}

function usesColor(isTerminal: boolean): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal && TERM !== "dumb";
}
