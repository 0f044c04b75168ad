// Describes what a program exports, for `linmem bindings`. Nothing here fails a build: what cannot
// be described is recorded with its reason.

import {
  Enum,
  FunctionPrototype,
  Global,
  type DeclarationStatement,
  type DeclaredElement,
  type Program,
  type TypeNode,
} from "assemblyscript";
import { isToolchainExport } from "../binary/exports.js";
import { typesIn, type RecordedExport } from "../binary/recorded-exports.js";
import { LayoutError } from "../errors.js";
import type { Layout } from "../layout/model.js";
import { toTable } from "../layout/table.js";
import { CommonFlags, SourceError } from "./compiler.js";
import { passedType } from "./passed-type.js";
import type { Survey } from "./survey.js";
import { scalarSpelt, type TypeReader } from "./type-reader.js";

/** What may stand between a comment and where asc says that a declaration starts. */
const LEADING_WORDS = /^\s*(export\s+)?(default\s+)?(const\s+)?$/;

/**
 * Reads now, while the survey lasts. The result is to be called after compiling, when asc has
 * inferred the types of constants.
 */
export function readExports(
  program: Program,
  survey: Survey,
  types: TypeReader,
): () => RecordedExport[] {
  const exported = [...survey.exports()]
    .filter(([name]) => !isToolchainExport(name))
    .map(([name, element]) => ({
      name,
      declaration: element.declaration,
      item:
        program.options.isWasm64 && !(element instanceof Global)
          ? unbound(name, "linmem/transform describes functions and enums for wasm32 only")
          : describe(name, element, survey, types),
    }));
  // Pointers resolve on first use, which must come while the survey lasts.
  toTable(exported.flatMap(({ item }) => (item ? typesIn(item) : [])));
  return () =>
    exported.flatMap(({ name, declaration, item }): RecordedExport[] => {
      const doc = docOf(declaration);
      if (item) return [{ ...item, doc }];
      const type = constantType(program, declaration);
      return type ? [{ kind: "constant", name, doc, type }] : [];
    });
}

function describe(
  name: string,
  element: DeclaredElement,
  survey: Survey,
  types: TypeReader,
): RecordedExport | undefined {
  try {
    if (element instanceof Enum) return { kind: "type", name, type: types.enumLayout(element) };
    if (!(element instanceof FunctionPrototype) || element.typeParameterNodes?.length)
      return undefined;
    return describeFunction(name, element, survey, types);
  } catch (error) {
    if (!(error instanceof SourceError || error instanceof LayoutError)) throw error;
    return unbound(
      name,
      element instanceof Enum ? "its values are computed at run time" : error.message,
    );
  }
}

function describeFunction(
  name: string,
  prototype: FunctionPrototype,
  survey: Survey,
  types: TypeReader,
): RecordedExport {
  const { parameters, returnType, explicitThisType } = prototype.functionTypeNode;
  if (explicitThisType) return unbound(name, "it takes `this`");
  const passed = (node: TypeNode): Layout | undefined => passedType(node, prototype, survey, types);
  const signature = {
    parameters: parameters.map(({ type }) => {
      const layout = passed(type);
      if (!layout) throw new SourceError(type, "it has a parameter of type void");
      return layout;
    }),
    result: passed(returnType),
    names: parameters.map((each) => each.name.text),
  };
  const hasDefaults = parameters.some((each) => each.initializer);
  return { kind: "function", name, signature, ...(hasDefaults && { hasDefaults }) };
}

function constantType(program: Program, declaration: DeclarationStatement): Layout | undefined {
  const element = program.elementsByDeclaration.get(declaration);
  if (!(element instanceof Global) || !element.is(CommonFlags.Const)) return undefined;
  const spelling = element.type.toString();
  return program.options.isWasm64 && spelling.endsWith("size") ? undefined : scalarSpelt(spelling);
}

function unbound(name: string, reason: string): RecordedExport {
  return { kind: "unbound", name, reason };
}

/** The documentation comment directly before a declaration and its decorators. */
function docOf({ range, decorators }: DeclarationStatement): string | undefined {
  const { text } = range.source;
  const first = Math.min(range.start, decorators?.[0]?.range.start ?? Infinity);
  const start = beforeDirective(text, first);
  // Only as far back as those words reach, so that a file is not searched once for each export.
  let end = start;
  while (end > 0 && /[\w\s]/.test(text[end - 1]!)) end--;
  if (!text.endsWith("*/", end) || !LEADING_WORDS.test(text.slice(end, start))) return undefined;
  const open = text.lastIndexOf("/**", end - 4);
  if (open < 0 || text.indexOf("*/", open + 2) !== end - 2) return undefined;
  const lines = text.slice(open + 3, end - 2).split(/\r?\n/);
  return (
    lines
      .map((line) => line.replace(/^\s*\* ?/, "").trimEnd())
      .join("\n")
      .trim() || undefined
  );
}

/** An editor wants a `@ts-ignore` line between the comment and a function's decorator. */
function beforeDirective(text: string, position: number): number {
  const lineEnd = text.lastIndexOf("\n", position - 1);
  const lineStart = text.lastIndexOf("\n", lineEnd - 1) + 1;
  const isDirective = /^\s*\/\/\s*@ts-.*\s*$/.test(text.slice(lineStart, position));
  return isDirective ? lineStart : position;
}
