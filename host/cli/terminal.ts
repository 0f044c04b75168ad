// Writing to the terminal. Every piece of text passes through `printable`.

import { printable } from "../phrases.js";

const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
};
export type Style = keyof typeof CODES;

/** Plain text, or text with a style. */
export type Span = string | readonly [style: Style, text: string];
export type Line = readonly Span[];

export function writeLines(
  lines: readonly Line[],
  stream: NodeJS.WriteStream = process.stdout,
): void {
  const colored = usesColor(stream);
  const render = (span: Span): string => {
    if (typeof span === "string") return printable(span);
    const [on, off] = CODES[span[0]];
    return colored ? `\x1b[${on}m${printable(span[1])}\x1b[${off}m` : printable(span[1]);
  };
  stream.write(lines.map((line) => `${line.map(render).join("").trimEnd()}\n`).join(""));
}

/** 64-bit integers are written as strings of digits. */
export function writeJson(document: object): void {
  const text = JSON.stringify(
    document,
    (_, value: unknown) => (typeof value === "bigint" ? String(value) : value),
    2,
  );
  process.stdout.write(`${text}\n`);
}

function usesColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb";
}
