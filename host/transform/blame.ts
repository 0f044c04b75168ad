// The library refuses a wrong type argument with `ERROR`, which asc shows inside the library,
// followed by every error that it leads to. This shows the refusal alone, at the user's call.

import { DiagnosticCode, type DiagnosticMessage, type Source } from "assemblyscript";
import { GENERATED_SOURCE } from "../binary/layout-section.js";
import type { CodeGenerator } from "./code-generator.js";
import { DiagnosticCategory } from "./compiler.js";
import { libraryPath } from "./library.js";
import { override } from "./overrides.js";

export function blameCallers(compiler: CodeGenerator, baseDir: string): void {
  const { diagnostics, seen, program } = compiler;
  const own = new Set(
    program.sources.filter(
      (source) =>
        source.internalPath === `~lib/${GENERATED_SOURCE}` || libraryPath(source, baseDir),
    ),
  );
  const isOwn = (source: Source | undefined): boolean => !!source && own.has(source);
  const isInnerError = ({ category, range }: DiagnosticMessage): boolean =>
    (category as number) === DiagnosticCategory.Error && isOwn(range?.source);

  override(compiler, "compileExpression", (original) => (expression, ...rest) => {
    const before = diagnostics.length;
    const compiled = original(expression, ...rest);
    if (diagnostics.length === before || isOwn(expression.range.source)) return compiled;
    const refusal = diagnostics
      .slice(before)
      .find(
        (each) => isInnerError(each) && each.code === (DiagnosticCode.User_defined_0 as number),
      );
    if (!refusal) return compiled;

    diagnostics.push(...diagnostics.splice(before).filter((each) => !isInnerError(each)));
    // The same mistake on another line is another error.
    for (const source of own) seen.delete(source);
    compiler.error(DiagnosticCode.User_defined_0, expression.range, unquoted(refusal.message));
    return compiled;
  });
}

/** asc's message is the source text of the argument to `ERROR`. */
function unquoted(message: string): string {
  return message.replace(/^(["'])(.*)\1$/s, "$2");
}
