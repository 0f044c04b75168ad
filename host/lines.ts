// Lines of text with styles, which a terminal shows as colours and plain text drops.

import { printable } from "./phrases.js";

export type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";

/** Plain text, or text with a style. */
export type Span = string | readonly [style: Style, text: string];
export type Line = readonly Span[];

/** Every piece of text passes through `printable`, and every line ends in a line feed. */
export function renderLines(
  lines: readonly Line[],
  paint: (style: Style, text: string) => string = (_, text) => text,
): string {
  const render = (span: Span): string =>
    typeof span === "string" ? printable(span) : paint(span[0], printable(span[1]));
  return lines.map((line) => `${line.map(render).join("").trimEnd()}\n`).join("");
}
