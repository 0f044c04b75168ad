// Writing to the terminal. Every piece of text passes through `printable`.

import { renderLines, type Line, type Style } from "../lines.js";
import { printable } from "../phrases.js";

const CODES: Record<Style, readonly [on: number, off: number]> = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
};

export function writeLines(
  lines: readonly Line[],
  stream: NodeJS.WriteStream = process.stdout,
): void {
  stream.write(terminalText(lines, stream.isTTY));
}

/** Coloured, if the settings and the destination allow that. */
export function terminalText(lines: readonly Line[], isTerminal: boolean): string {
  return renderLines(lines, usesColor(isTerminal) ? paint : undefined);
}

export function writeJson(document: object): void {
  process.stdout.write(jsonText(document));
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
