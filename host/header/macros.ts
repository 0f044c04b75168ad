// Sorts the macros by what they expand to. Only one that could be an expression goes on to a probe,
// since a stray brace there would take the following lines down with it.

import { isUtf8 } from "node:buffer";
import type { HeaderCompiler } from "./compiler.js";
import type { Entity } from "./outline.js";
import type { Macro } from "./preprocessed.js";

export const NOT_CONSTANT = "it is not a constant expression";
export const NOT_UTF8 = "its text is not UTF-8";

/** Their values say where, when or by what the header was read, and nothing about the library. */
const CIRCUMSTANCES = [
  ...["DATE", "TIME", "TIMESTAMP", "FILE", "FILE_NAME", "BASE_FILE", "LINE", "COUNTER"],
  ...[
    "INCLUDE_LEVEL",
    "VERSION",
    "clang_version",
    "clang_major",
    "clang_minor",
    "clang_patchlevel",
  ],
].map((name) => `__${name}__`);
const MARKED = new RegExp(`linmem_varies(${CIRCUMSTANCES.join("|")})`);
const POSITIONAL =
  /\b(__builtin_(LINE|COLUMN|FILE|FILE_NAME|FUNCTION)|__(func|FUNCTION|PRETTY_FUNCTION)__)\b/;

/** Raw strings, strings, characters, and numbers with digit separators. */
export const LITERAL =
  /\b(?:u8|[uUL])?R"(?<fence>[^\s()\\]*)\([^]*?\)\k<fence>"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'|\b\d(?:'?\w)*/g;

/** Those that are empty, or no longer defined, are left out. */
export async function sortMacros(
  compiler: HeaderCompiler,
  macros: readonly Macro[],
): Promise<Entity[]> {
  if (macros.length === 0) return [];
  const lines = [
    ...CIRCUMSTANCES.flatMap((name) => [`#undef ${name}`, `#define ${name} linmem_varies${name}`]),
    // As an argument, a macro that opens a parenthesis cannot swallow what follows it.
    "#define linmem_expand(macro) macro",
    ...macros.flatMap(({ name }, number) => [
      `#ifdef ${name}`,
      `linmem_macro_${number}`,
      `linmem_is linmem_expand(${name})`,
      "#endif",
    ]),
  ];
  const output = (await compiler.probe(lines, ["-E", "-P"])).toString("latin1");
  return output
    .split("linmem_macro_")
    .slice(1)
    .flatMap((part): Entity[] => {
      const { name, offset, isFunctionLike } = macros[parseInt(part)]!;
      const expansion = /linmem_is([^]*)/.exec(part)?.[1]!.trim();
      if (expansion === "") return [];
      const placed = { name, offset, spans: [{ start: offset, end: offset }] };
      const reason = isFunctionLike ? "it is a function-like macro" : objectionTo(expansion);
      return [reason ? { kind: "unbound", ...placed, reason } : { kind: "constant", ...placed }];
    });
}

function objectionTo(expansion: string | undefined): string | undefined {
  if (expansion === undefined) return NOT_CONSTANT;
  const code = expansion.replace(LITERAL, "0");
  const circumstance = (MARKED.exec(expansion) ?? POSITIONAL.exec(code))?.[1];
  if (circumstance) return `it depends on ${circumstance}, which differs from build to build`;
  if (!isUtf8(Buffer.from(expansion, "latin1"))) return NOT_UTF8;
  return couldBeExpression(code) ? undefined : NOT_CONSTANT;
}

function couldBeExpression(code: string): boolean {
  if (/[{};#"'\\@`]|<%|%>/.test(code)) return false;
  const closers: string[] = [];
  for (const character of code) {
    if (character === "(") closers.push(")");
    else if (character === "[") closers.push("]");
    else if (")]".includes(character) && closers.pop() !== character) return false;
    // A list such as `1, 2, 3` would pass for its last item.
    else if (character === "," && closers.length === 0) return false;
  }
  return closers.length === 0;
}
