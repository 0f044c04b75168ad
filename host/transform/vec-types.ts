// The kinds of `Vec` that a program names, so that the host finds their layouts in the module.

import {
  CallExpression,
  NamedTypeNode,
  NewExpression,
  Node,
  PropertyAccessExpression,
  type Element,
  type Source,
  type TypeNode,
} from "assemblyscript";
import { asDescriptor } from "../layout/descriptors.js";
import type { Layout } from "../layout/model.js";
import { SourceError, namedType } from "./compiler.js";
import type { Survey } from "./survey.js";
import { ancestorsOf, findAll } from "./syntax.js";
import type { TypeReader } from "./type-reader.js";

/** Each is named as the source writes it, such as `Vec<Body>`. */
export function findVecLayouts(sources: Source[], survey: Survey, types: TypeReader): Layout[] {
  const layouts = new Map<string, Layout>();
  for (const source of sources.filter(({ text }) => /\bVec\b/.test(text))) {
    for (const path of findAll(source, Node)) {
      const type = typeNamedBy(path.node);
      if (!type) continue;
      const scope = ancestorsOf(path)
        .map((each) => survey.scopeOf(each))
        .find(Boolean)!;
      const layout = vecLayout(type, scope, survey, types);
      if (layout && !layouts.has(layout.name)) layouts.set(layout.name, layout);
    }
  }
  return [...layouts.values()];
}

/** `X<T>`, from that type, from `new X<T>` or from `X.inArena<T>`. */
function typeNamedBy(node: Node): NamedTypeNode | undefined {
  const typeOf = (
    { name }: Pick<NamedTypeNode, "name">,
    of: TypeNode[] | null,
  ): NamedTypeNode | undefined =>
    of?.length === 1 ? Node.createNamedType(name, of, false, node.range) : undefined;
  if (node instanceof NamedTypeNode) return typeOf(node, node.typeArguments);
  if (node instanceof NewExpression) return typeOf({ name: node.typeName }, node.typeArguments);
  if (!(node instanceof CallExpression)) return undefined;
  const callee = node.expression;
  if (!(callee instanceof PropertyAccessExpression) || callee.property.text !== "inArena")
    return undefined;
  return typeOf(namedType(callee.expression.range.toString(), node.range), node.typeArguments);
}

/** Undefined for any other class, and where the elements' type is a parameter or has no layout. */
function vecLayout(
  type: NamedTypeNode,
  scope: Element,
  survey: Survey,
  types: TypeReader,
): Layout | undefined {
  if (survey.libraryName(survey.typeNamed(type.name, scope)) !== "Vec") return undefined;
  try {
    const { layout } = types.read(type, scope);
    return asDescriptor(layout) && layout;
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
