// Calls into the library that need what only the transform knows: `offsetOf`, and casts.

import {
  CallExpression,
  NamedTypeNode,
  Node,
  StringLiteralExpression,
  type Element,
  type Source,
  type TypeNode,
  type TypeParameterNode,
} from "assemblyscript";
import { LayoutError } from "../errors.js";
import { fieldAt } from "../layout/fields.js";
import { count } from "../phrases.js";
import { SourceError, namedType } from "./compiler.js";
import type { FieldType } from "./field-type.js";
import { OFFSET_OF, type Generated } from "./generated.js";
import type { Survey } from "./survey.js";
import type { TypeReader } from "./type-reader.js";
import { enumRule } from "./validity.js";

export interface CallSite {
  readonly call: CallExpression;
  readonly callee: string;
  readonly scope: Element;
  /** The type parameters in scope, whose meaning is not known yet. */
  readonly generics: readonly string[];
}

const SAME_SIZE = ["transmute", "canTransmute", "transmuteInto"];
const TAKES_RULE = ["transmute", "canTransmute", "castSlice", "tryCastSlice"];
const CALLEES = ["offsetOf", ...SAME_SIZE, ...TAKES_RULE];

export function findCallSites(source: Source, survey: Survey): CallSite[] {
  const sites: CallSite[] = [];
  function visit(node: unknown, outer: Element, outerGenerics: readonly string[]): void {
    if (Array.isArray(node)) return node.forEach((each) => visit(each, outer, outerGenerics));
    if (!(node instanceof Node)) return;
    const scope = survey.scopeOf(node) ?? outer;
    const own = (node as { typeParameters?: TypeParameterNode[] | null }).typeParameters ?? [];
    const generics = [...outerGenerics, ...own.map((parameter) => parameter.name.text)];
    if (node instanceof CallExpression && node.typeArguments) {
      const callee = survey.libraryName(survey.valueNamed(node.expression, scope));
      if (callee && CALLEES.includes(callee)) sites.push({ call: node, callee, scope, generics });
    }
    for (const child of Object.values(node)) visit(child, scope, generics);
  }
  if (CALLEES.some((name) => source.text.includes(name)))
    visit(source.statements, survey.scopeOf(source)!, []);
  return sites;
}

export function rewriteCall(site: CallSite, types: TypeReader, generated: Generated): void {
  const { call, callee } = site;
  const [first, second] = call.typeArguments!.map((node) => knownType(node, site, types));
  if (callee === "offsetOf") return rewriteOffsetOf(call, first, generated);
  if (first && second && SAME_SIZE.includes(callee) && first.layout.size !== second.layout.size) {
    const [from, to] = [first, second].map(
      ({ layout }) => `${layout.name} (${count(layout.size, "byte")})`,
    );
    throw new SourceError(call, `cannot transmute ${from} to ${to}`);
  }
  if (
    second?.layout.kind === "enum" &&
    TAKES_RULE.includes(callee) &&
    call.typeArguments!.length === 2
  ) {
    call.typeArguments!.push(namedType(enumRule(second, generated), call.range));
  }
}

/** Undefined where it is left to asc: to resolve later, or to refuse in its own words. */
function knownType(
  node: TypeNode,
  { scope, generics }: CallSite,
  types: TypeReader,
): FieldType | undefined {
  if (node instanceof NamedTypeNode && generics.includes(node.name.identifier.text))
    return undefined;
  try {
    return types.read(node, scope);
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

function rewriteOffsetOf(
  call: CallExpression,
  type: FieldType | undefined,
  generated: Generated,
): void {
  const [path] = call.args;
  if (type?.kind !== "struct" || !(path instanceof StringLiteralExpression)) {
    throw new SourceError(
      call,
      'offsetOf takes a @reprC class by name and a string literal, as in offsetOf<Rect>("origin.y")',
    );
  }
  try {
    const { offset } = fieldAt(type.layout, path.value);
    call.expression = Node.createIdentifierExpression(OFFSET_OF, call.expression.range);
    call.typeArguments = [namedType(generated.extent(offset), call.range)];
    call.args = [];
  } catch (error) {
    throw error instanceof LayoutError ? new SourceError(path, error.message) : error;
  }
}
