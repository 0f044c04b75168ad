// A header's comments, as comments that can be nothing else.

import { printable } from "../../phrases.js";

/** With a line end after it, or empty if there is no text. */
export function docComment(doc: string | undefined): string {
  const lines = (doc?.trim() ?? "").split(/\r?\n/).map(harmless);
  if (lines.length === 1) return lines[0] ? `/** ${lines[0]} */\n` : "";
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}

/** It cannot end the comment, or be taken for a directive to a compiler or a bundler. */
function harmless(line: string): string {
  return printable(line.replaceAll("\t", "  ").trimEnd())
    .replaceAll("*/", "*\\/")
    .replace(/@(?=ts-|jsx|internal|vite-|__|license|preserve)|#(?=__| source)/g, "$&\\");
}
