// Putting source text together.

import type { ScalarLayout } from "../layout/model.js";

const LINE_WIDTH = 100;
const PREFIXES = { signed: "i", unsigned: "u", float: "f" };

/** `u32`, as both linmem and AssemblyScript call it, whatever its byte order. */
export function scalarName({ encoding, size }: ScalarLayout): string {
  return encoding === "bool" ? "bool" : PREFIXES[encoding] + size * 8;
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** Lines between braces. */
export function block(lines: readonly string[]): string {
  return lines.length > 0 ? `{\n${indent(lines.join("\n"))}\n}` : "{}";
}

/** A call or a method, on one line if that fits. An argument that is a list is an array literal. */
export function callText(
  head: string,
  args: readonly (string | readonly string[])[],
  tail: string,
  margin = 0,
): string {
  const list = (open: string, items: readonly string[], close: string, used: number): string => {
    const line = open + items.join(", ") + close;
    if (items.length === 0 || (used + line.length <= LINE_WIDTH && !line.includes("\n")))
      return line;
    return `${open}\n${indent(items.map((item) => `${item},`).join("\n"))}\n${close}`;
  };
  const items = args.map((each) =>
    typeof each === "string" ? each : list("[", each, "]", margin + "  ,".length),
  );
  return list(`${head}(`, items, `)${tail}`, margin);
}

/** `{ a: 1, b: 2 }`, without the entries that are undefined. Empty if that leaves none. */
export function optionsLiteral(options: object): string {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  const list = entries.map(([key, value]) => `${key}: ${String(value)}`).join(", ");
  return list && `{ ${list} }`;
}

/** Empty if there is nothing to import. */
export function importStatement(imported: Iterable<string>, from: string): string {
  const names = [...imported].sort();
  if (names.length === 0) return "";
  const line = `import { ${names.join(", ")} } from "${from}";`;
  if (line.length <= LINE_WIDTH) return line;
  return `import ${block(names.map((name) => `${name},`))} from "${from}";`;
}

/** The paragraphs that are not empty, as a file. */
export function sourceFile(paragraphs: readonly string[]): string {
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}
