// Walking asc's syntax trees.

import { Node } from "assemblyscript";

/** A node, and the way to it from where the walk began. */
export interface Path<Kind extends Node = Node> {
  readonly node: Kind;
  readonly parent?: Path;
}

/** Every node of a kind in a tree, in the order of the source. */
export function findAll<Kind extends Node>(
  root: Node,
  kind: abstract new (...args: never[]) => Kind,
): Path<Kind>[] {
  const found: Path<Kind>[] = [];
  function visit(node: unknown, parent?: Path): void {
    if (Array.isArray(node)) return node.forEach((each) => visit(each, parent));
    if (!(node instanceof Node)) return;
    if (node instanceof kind) found.push({ node, parent });
    for (const child of Object.values(node)) visit(child, { node, parent });
  }
  visit(root);
  return found;
}

/** The nodes around one, innermost first. */
export function ancestorsOf({ parent }: Path): Node[] {
  return parent ? [parent.node, ...ancestorsOf(parent)] : [];
}
