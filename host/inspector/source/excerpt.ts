// From an excerpt to the rows that fit a narrow column.

import { printable } from "../../phrases.js";
import type { SourceExcerpt } from "../../snapshot/model.js";

const TAB = "  ";

export interface Row {
  readonly number: number;
  readonly text: string;
}

export function excerptAt(
  excerpts: readonly SourceExcerpt[],
  file: string,
  line: number,
): SourceExcerpt | undefined {
  return excerpts.find(
    (each) => each.file === file && line >= each.line && line < each.line + each.lines.length,
  );
}

/** The rows within `context` of `line`, less blank ones at the ends and the indent that all share. */
export function rowsAround(excerpt: SourceExcerpt, line: number, context: number): Row[] {
  const first = Math.max(excerpt.line, line - context);
  const rows = excerpt.lines
    .slice(first - excerpt.line, line + context + 1 - excerpt.line)
    .map((text, index) => ({ number: first + index, text: printable(text.replaceAll("\t", TAB)) }));
  const filled = rows.filter(({ number, text }) => text !== "" || number === line);
  const indent = Math.min(...filled.map(({ text }) => text.search(/[^ ]|$/)));
  return rows
    .slice(rows.indexOf(filled[0]!), rows.indexOf(filled.at(-1)) + 1)
    .map(({ number, text }) => ({ number, text: text.slice(indent) }));
}
